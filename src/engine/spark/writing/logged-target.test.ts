import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderOf } from '../../../testing/files.ts';
import { onDisk } from '../../sources/disk.ts';
import { targetOfLog } from './logged-target.ts';

test('a log gives its rules and live partitions, even if Assay could not read its rows', async () => {
  const field = { name: 'day', type: 'string', metadata: { 'delta.columnMapping.physicalName': 'col-1' } };
  const configuration = { 'delta.columnMapping.mode': 'name', 'delta.constraints.known': "day <> 'x'" };
  const features = ['columnMapping', 'fromTheFuture'];
  const actions = [
    { protocol: { minReaderVersion: 3, minWriterVersion: 7, readerFeatures: features, writerFeatures: features } },
    { metaData: { schemaString: JSON.stringify({ fields: [field] }), partitionColumns: ['day'], configuration } },
    ...['mon', 'mon', '', 'gone'].map((day, path) => ({ add: { path: `${path}`, partitionValues: { 'col-1': day } } })),
    { remove: { path: '3' } },
  ];
  const log = actions.map((action) => JSON.stringify(action)).join('\n');
  const table = join(folderOf({ [`t/_delta_log/${'0'.repeat(20)}.json`]: log }), 't');
  expect(await targetOfLog(onDisk(table, 't'))).toMatchObject({
    name: table,
    configuration,
    minWriterVersion: 7,
    writerFeatures: features,
    partitions: [['mon'], [null]],
  });
});
