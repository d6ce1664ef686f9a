"""The peer of a query: python duckdb_query.py FLIGHTS DATABASE QUERY SUMMARY. Prints its seconds and its figures."""

import json
import sys
import time

import duckdb

path, database, query, summary = sys.argv[1:]
connection = duckdb.connect(database)
connection.execute("SET enable_progress_bar = false")
connection.execute("CREATE TABLE flights AS FROM read_csv($1, types = {'fare': 'DECIMAL(5,2)'})", [path])
connection.execute("CHECKPOINT")
start = time.perf_counter()
connection.execute(f"CREATE TEMP TABLE kept AS {query}")
seconds = time.perf_counter() - start
print(json.dumps({"seconds": seconds, "figures": [str(value) for value in connection.sql(summary).fetchall()[0]]}))
