import { Module } from '@nestjs/common';
import { JobsModule } from '../jobs/jobs.module.js';
import { RunDetailsService } from './run-details.service.js';
import { RunKeeper } from './run-keeper.js';
import { RunStarter } from './run-starter.js';
import { RunsController } from './runs.controller.js';
import { RunsService } from './runs.service.js';
import { WorkDispatcher } from './work-dispatcher.js';

@Module({
  imports: [JobsModule],
  controllers: [RunsController],
  providers: [RunDetailsService, RunKeeper, RunsService, RunStarter, WorkDispatcher],
})
export class RunsModule {}
