import { Module } from '@nestjs/common';
import { JobSecrets } from './job-secrets.js';
import { JobStore } from './job-store.js';
import { JobsController } from './jobs.controller.js';
import { JobsService } from './jobs.service.js';

@Module({
  controllers: [JobsController],
  providers: [JobsService, JobSecrets, JobStore],
  exports: [JobSecrets, JobStore],
})
export class JobsModule {}
