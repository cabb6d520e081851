import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type AuditResult, auditResultSchema } from '@weir/protocol';
import { Operation } from '../http/api.js';
import { AuditService, auditWindow, type AuditWindow } from './audit.service.js';

@ApiTags('audit')
@Controller('audit')
export class AuditController {
  constructor(private readonly audits: AuditService) {}

  @Get(':group/:stream')
  @Operation("Reconcile a stream's counts", auditResultSchema.meta({ id: 'Audit' }))
  get(
    @Param('group') group: string,
    @Param('stream') name: string,
    @Query({ schema: auditWindow }) window: AuditWindow,
  ): Promise<AuditResult> {
    return this.audits.audit(group, name, window);
  }
}
