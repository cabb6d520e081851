import { Module } from '@nestjs/common';
import { DatasourcesModule } from '../datasources/datasources.module.js';
import { GroupsModule } from '../groups/groups.module.js';
import { JobsModule } from '../jobs/jobs.module.js';
import { StreamsModule } from '../streams/streams.module.js';
import { ApplyController } from './apply.controller.js';
import { ApplyService } from './apply.service.js';

@Module({
  imports: [JobsModule, DatasourcesModule, GroupsModule, StreamsModule],
  controllers: [ApplyController],
  providers: [ApplyService],
})
export class ApplyModule {}
