import type { SparkFunction } from './define.ts';

export const JSON_FUNCTIONS: SparkFunction[] = [];
