import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { DataSource } from 'typeorm';
import { z } from 'zod';
import { Public } from '../auth/access.js';
import { Operation } from './api.js';

@ApiTags('health')
@Controller('health')
export class HealthController {
  constructor(private readonly database: DataSource) {}

  @Get()
  @Public()
  @Operation('Check that the manager runs and reaches Postgres', z.object({ status: z.literal('ok') }))
  async check(): Promise<{ status: 'ok' }> {
    await this.database.query('SELECT');
    return { status: 'ok' };
  }
}
