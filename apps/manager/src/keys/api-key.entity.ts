import type { KeyRole } from '@weir/protocol';
import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('api_keys')
export class ApiKey {
  @PrimaryColumn('text') id!: string;
  @Column('text') name!: string;
  @Column('text') role!: KeyRole;
  @Column('text') hash!: string;
  /** It belongs to a `weir up`, which keeps its secret in the data folder. */
  @Column('boolean') local!: boolean;
  @Column('timestamptz', { name: 'created_at' }) createdAt!: Date;
  @Column('timestamptz', { name: 'revoked_at', nullable: true }) revokedAt!: Date | null;
}
