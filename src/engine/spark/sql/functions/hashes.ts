import type { SparkFunction } from './define.ts';

export const HASHES: SparkFunction[] = [];
