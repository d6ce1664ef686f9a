"""Usage: writes.py. Makes Delta tables and writes to them. It answers each line of its input with a line."""

from __future__ import annotations

import base64
import json
import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from pyspark.sql import DataFrame

from session import Oracle

Question = dict[str, Any]
# A program names its table by this, since each run has its own copy.
TABLE_PATH = "/the/table"


class WriteOracle(Oracle):
    def __init__(self, scratch: Path) -> None:
        super().__init__()
        self.scratch = scratch
        self.made: dict[str, Path] = {}
        self.spark.conf.set("spark.sql.adaptive.enabled", "false")

    def new_path(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.scratch)) / "table"

    def target(self, statements: list[str]) -> Path:
        key = json.dumps(statements)
        if key not in self.made:
            path = self.new_path()
            self.configure({})
            for statement in statements:
                text = statement.replace(TABLE_PATH, str(path))
                # An invariant cannot be declared in SQL.
                if text.startswith("spark."):
                    exec(text, {"spark": self.spark})
                else:
                    self.spark.sql(text)
            self.made[key] = path
        return self.made[key]

    def source(self, query: str) -> DataFrame:
        """It is read from a file, since the optimiser works out a query on constants in its own way."""
        self.configure({"ansi": False})
        frame = self.spark.sql(query)
        stored = frame.toDF(*[f"c{at}" for at in range(len(frame.columns))])
        if query not in self.made:
            self.made[query] = self.new_path()
            stored.coalesce(1).write.parquet(str(self.made[query]))
        return self.spark.read.schema(stored.schema).parquet(str(self.made[query])).toDF(*frame.columns)

    def table_of(self, frame: DataFrame) -> Question:
        self.configure({"ansi": True})
        numbered = frame.toDF(*[f"c{at}" for at in range(len(frame.columns))])
        rows = numbered.selectExpr(*[f"cast({name} as string)" for name in numbered.columns]).collect()
        return {"schema": frame._jdf.schema().catalogString(), "rows": [list(row) for row in rows]}

    def write(self, question: Question) -> Question:
        path = self.new_path()
        shutil.copytree(self.target(question["target"]), path)
        before = set(path.glob("_delta_log/*.json"))
        names: dict[str, Any] = {"spark": self.spark, "df": self.source(question["source"])}
        self.configure(question["settings"])
        try:
            exec(question["code"].replace(TABLE_PATH, str(path)), names)
            apart = names["set_apart"].count() if "set_apart" in names else 0
        except Exception as error:
            return {"error": self.error_name(error), "message": str(error).replace(str(path), TABLE_PATH)[:300]}
        commits = sorted(set(path.glob("_delta_log/*.json")) - before)
        actions = [json.loads(line) for commit in commits for line in commit.read_text(encoding="utf-8").splitlines()]
        return {
            **self.table_of(self.spark.read.format("delta").load(str(path))),
            "metrics": next(
                (each["commitInfo"].get("operationMetrics") for each in actions if "commitInfo" in each), {}
            ),
            "partitions": [each["add"]["partitionValues"] for each in actions if "add" in each],
            "setApart": apart,
        }

    def answer(self, question: Question) -> Question:
        if "code" in question:
            return self.write(question)
        path = self.target(question["target"])
        files = [file for file in path.rglob("*") if file.suffix in (".json", ".parquet")]
        return {
            "version": self.spark.version,
            "files": {str(file.relative_to(path)): base64.b64encode(file.read_bytes()).decode() for file in files},
        }


def main() -> None:
    # Java prints too, so the answers get the real output to themselves.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    oracle = WriteOracle(Path.cwd())
    for line in sys.stdin:
        print(json.dumps(oracle.answer(json.loads(line))), file=answers, flush=True)
    oracle.spark.stop()


if __name__ == "__main__":
    main()
