import type { SparkFunction } from './define.ts';

export const PATTERNS: SparkFunction[] = [];
