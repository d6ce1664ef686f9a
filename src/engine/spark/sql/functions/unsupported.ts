import type { SparkVersion } from '../../values/conversion.ts';

export const isOtherFunction = (_name: string, _version: SparkVersion): boolean => true;
