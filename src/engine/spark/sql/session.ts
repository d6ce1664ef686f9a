import type { SparkSession } from '../../../api/spark.ts';
import { openSession } from '../session.ts';
import type { SqlSession } from './expression.ts';

export const sqlSession = (spark: SparkSession & { now?: number }): SqlSession => ({
  ...openSession(spark),
  ansi: spark.ansi,
  zoneName: spark.zone,
  now: spark.now ?? Date.now() * 1000,
});
