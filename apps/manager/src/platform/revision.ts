import type { DataSource } from 'typeorm';

export async function currentRevision(database: DataSource): Promise<number> {
  const [{ revision }] = await database.query<[{ revision: number }]>('SELECT revision FROM cluster');
  return revision;
}
