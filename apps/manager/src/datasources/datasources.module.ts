import { Module } from '@nestjs/common';
import { DatasourcesController } from './datasources.controller.js';
import { DatasourcesService } from './datasources.service.js';

@Module({ controllers: [DatasourcesController], providers: [DatasourcesService], exports: [DatasourcesService] })
export class DatasourcesModule {}
