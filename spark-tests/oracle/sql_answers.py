"""Usage: sql_answers.py REQUEST.json ANSWERS.json. Asks Spark for the value of expressions, and for queries' rows."""

from __future__ import annotations

import json
import re
import sys
from pathlib import Path
from typing import Any

from pyspark.sql import DataFrame

from conversions import decode
from session import Oracle

Question = dict[str, Any]


class SqlOracle(Oracle):
    def define(self, name: str, query: str, scratch: Path) -> None:
        """A table is read from a file, since the optimiser works out a query on constants in its own way."""
        self.configure({"ansi": False})
        self.spark.conf.set("spark.sql.shuffle.partitions", "1")
        self.spark.conf.set("spark.sql.adaptive.enabled", "false")
        for mode in ("datetimeRebaseModeInWrite", "int96RebaseModeInWrite"):
            self.spark.conf.set(f"spark.sql.parquet.{mode}", "CORRECTED")
        path = str(scratch / name)
        self.spark.sql(query).coalesce(1).write.mode("overwrite").parquet(path)
        table = self.spark.read.parquet(path)
        table.createOrReplaceTempView(name)
        if name == "t":
            self.rows = table._jdf.queryExecution().executedPlan().executeCollect()
            self.like_rows = self.spark.createDataFrame(self.spark.sparkContext.emptyRDD(), table.schema)

    def expression(self, text: str, first: int = 0) -> Question:
        """Each row is put through the generated code alone, so that each gives its own error."""
        types, printed = as_strings(self.like_rows.selectExpr(text))
        plan = printed._jdf.queryExecution().optimizedPlan()
        projection = self.jvm.org.apache.spark.sql.catalyst.expressions.UnsafeProjection
        steps: list[Any] = []
        while plan.nodeName() == "Project":
            steps.insert(0, projection.create(plan.projectList(), plan.child().output()))
            plan = plan.child()
        cells = [decode(part) for part in self.evaluator.evaluateRows(steps, self.rows, first).split(",")]
        failed = next((at for at, cell in enumerate(cells[:-1]) if "error" in cell), None)
        # A map that fails half made spoils the next, so the rows after it get new code.
        if failed is not None and re.search(r"map(_concat|_from_\w+)?\(|transform_keys", text):
            cells[failed + 1 :] = self.expression(text, first + failed + 1)["cells"]
        return {"type": types[0], "cells": cells}

    def query(self, question: Question) -> Question:
        frame = self.spark.sql(question["query"])
        types, printed = as_strings(frame)
        return {"names": frame.columns, "types": types, "rows": [list(row) for row in printed.collect()]}

    def answer(self, question: Question) -> Question:
        self.configure(question["settings"])
        try:
            return self.query(question) if "query" in question else self.expression(question["expression"])
        except Exception as error:
            return {"error": self.error_name(error)}


def as_strings(frame: DataFrame) -> tuple[list[str], DataFrame]:
    types = [field.dataType().catalogString() for field in frame._jdf.schema().fields()]
    printers = [f"hex(c{at})" if kind == "binary" else f"cast(c{at} as string)" for at, kind in enumerate(types)]
    return types, frame.toDF(*[f"c{at}" for at in range(len(types))]).selectExpr(*printers)


def main() -> None:
    request_path, answers_path = map(Path, sys.argv[1:])
    request = json.loads(request_path.read_text(encoding="utf-8"))
    oracle = SqlOracle()
    for name, query in request["tables"].items():
        oracle.define(name, query, request_path.parent)
    answers = {
        "version": oracle.spark.version,
        "functions": [row[0] for row in oracle.spark.sql("show functions").collect()],
        "answers": [oracle.answer(question) for question in request["questions"]],
    }
    answers_path.write_text(json.dumps(answers), encoding="utf-8")
    oracle.spark.stop()


if __name__ == "__main__":
    main()
