"""Asks Spark what each function makes of each value. Values are column data, since constants fold differently."""

from __future__ import annotations

import json
from functools import cache
from pathlib import Path
from typing import Any

from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from pyspark.sql.types import StructType

from session import Oracle

Answer = dict[str, Any]
Group = dict[str, Any]

# Every so many groups are also run as real jobs, to show that evaluating rows directly gives the same answers.
REAL_JOB_STEP = 12


def convert(frame: DataFrame, group: Group) -> DataFrame:
    fn, to, pattern = group["fn"], group.get("to"), group.get("format")
    if fn in ("cast", "try_cast"):
        return frame.selectExpr(f"{fn}(v as {to}) as v")
    if fn == "DataFrame.to":
        schema: StructType = frame.sparkSession.range(0).selectExpr(f"cast(null as {to}) as v").schema
        return frame.to(schema)
    if fn == "read.csv":
        option = {"date": "dateFormat", "timestamp": "timestampFormat"}.get(str(to), "timestampNTZFormat")
        line = F.concat(F.lit('"'), F.col("v"), F.lit('"'))
        return frame.select(F.from_csv(line, f"v {to}", {} if pattern is None else {option: pattern})["v"].alias("v"))
    arguments = [F.col("v")] if pattern is None else [F.col("v"), F.lit(pattern)]
    return frame.select(F.call_function(fn, *arguments).alias("v"))


def compile_step(oracle: Oracle, frame: DataFrame) -> list[Any]:
    """The generated code of a one-step query; nothing where the optimiser finds nothing to do."""
    plan = frame._jdf.queryExecution().optimizedPlan()
    if plan.nodeName() != "Project":
        return []
    expressions = oracle.jvm.org.apache.spark.sql.catalyst.expressions
    return [expressions.UnsafeProjection.create(plan.projectList(), plan.child().output())]


def empty(oracle: Oracle, schema: str) -> DataFrame:
    return oracle.spark.createDataFrame(oracle.spark.sparkContext.emptyRDD(), schema)


@cache
def plain_cast(oracle: Oracle, source: str, target: str, zone: str) -> list[Any]:
    """Makes a typed value from its text, or prints one: a decimal plainly, a date in the proleptic calendar."""
    oracle.configure({"ansi": True, "timeParserPolicy": "CORRECTED", "zone": zone})
    return compile_step(oracle, empty(oracle, f"v {source}").selectExpr(f"cast(v as {target}) as v"))


def evaluate_rows(oracle: Oracle, group: Group) -> list[Answer]:
    source, zone = group.get("from", "string"), group.get("zone", "UTC")
    typing = plain_cast(oracle, "string", source, zone)
    oracle.configure(group)
    converted = convert(empty(oracle, f"v {source}"), group)
    steps = [*typing, *compile_step(oracle, converted)]
    steps += plain_cast(oracle, converted.schema[0].dataType.simpleString(), "string", zone)
    oracle.configure(group)
    inputs = ",".join("-" if value is None else value.encode().hex() for value in group["values"])
    return [decode(part) for part in oracle.evaluator.evaluate(steps, inputs).split(",")]


def decode(part: str) -> Answer:
    if part.startswith("!"):
        return {"error": part[1:]}
    return {"null": True} if part == "-" else {"value": bytes.fromhex(part).decode(errors="replace")}


def run_job(oracle: Oracle, group: Group, values: list[str | None], scratch: Path) -> list[bool] | str:
    """Which results are null, or the job's error."""
    path = scratch / "values.json"
    path.write_text("".join(json.dumps({"v": value}) + "\n" for value in values), encoding="utf-8")
    try:
        source = oracle.spark.read.schema("v string").json(str(path))
        converted = convert(source.selectExpr(f"try_cast(v as {group.get('from', 'string')}) as v"), group)
        return [row[0] is None for row in converted.selectExpr("cast(v as string)").collect()]
    except Exception as error:
        return oracle.error_name(error)


def confirm_with_jobs(oracle: Oracle, group: Group, answers: list[Answer], scratch: Path) -> None:
    pairs = list(zip(group["values"], answers, strict=True))
    passing = [(value, "null" in answer) for value, answer in pairs if "error" not in answer]
    expected: list[tuple[list[str | None], list[bool] | str]] = [
        ([value], answer["error"]) for value, answer in pairs if "error" in answer and value is not None
    ][:1]
    if passing:
        expected.append(([value for value, _ in passing], [is_null for _, is_null in passing]))
    for values, outcome in expected:
        if (found := run_job(oracle, group, values, scratch)) != outcome:
            raise AssertionError(f"A real job gave {found}, not {outcome}, for {group}")


def answer_groups(oracle: Oracle, groups: list[Group], scratch: Path) -> list[list[Answer]]:
    results = []
    for index, group in enumerate(groups):
        try:
            answers = evaluate_rows(oracle, group)
        except Exception as error:
            answers = [{"error": oracle.error_name(error)}] * len(group["values"])
        if index % REAL_JOB_STEP == 0:
            confirm_with_jobs(oracle, group, answers, scratch)
        results.append(answers)
    return results
