import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * Runs a query's generated code on one row at a time, so that each failing value gives its own error without a job of
 * its own. Compiled at run time by the Janino that Spark ships, hence no generics. Texts travel as hex of UTF-8.
 */
public class Evaluator {
  public String evaluate(List projections, String inputs) {
    String[] values = inputs.split(",", -1);
    InternalRow[] rows = new InternalRow[values.length];
    for (int index = 0; index < values.length; index++) {
      String hex = values[index];
      Object text = hex.equals("-") ? null : UTF8String.fromBytes(java.util.HexFormat.of().parseHex(hex));
      rows[index] = new GenericInternalRow(new Object[] {text});
    }
    return evaluateRows(projections, rows, 0);
  }

  public String evaluateRows(List projections, InternalRow[] rows, int first) {
    List answers = new ArrayList();
    for (int index = first; index < rows.length; index++) {
      try {
        answers.add(evaluateOne(projections, rows[index]));
      } catch (Throwable error) {
        answers.add("!" + nameOf(error));
      }
    }
    return String.join(",", answers);
  }

  private String evaluateOne(List projections, InternalRow row) {
    for (int step = 0; step < projections.size(); step++) {
      row = ((UnsafeProjection) projections.get(step)).apply(row);
    }
    return row.isNullAt(0) ? "-" : java.util.HexFormat.of().formatHex(row.getUTF8String(0).getBytes());
  }

  /** The first cause that has one of Spark's error classes, or else the first that is not Spark's own wrapping. */
  public String nameOf(Throwable error) {
    String plainClass = null;
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      boolean isSparks = cause instanceof SparkThrowable;
      String own = isSparks ? ((SparkThrowable) cause).getErrorClass() : null;
      if (own != null && !own.matches("(_LEGACY|FAILED_READ_FILE|TASK_WRITE_FAILED).*")) return own;
      boolean isWrapping = cause.getCause() != null && cause.getClass().getName().startsWith("org.apache.spark");
      if (plainClass == null && !isWrapping) plainClass = cause.getClass().getName();
    }
    return plainClass;
  }
}
