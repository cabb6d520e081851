import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Operation, type Page, pageQuery, type PageQuery, pageReply } from '../http/api.js';
import { createdKeyReply, type CreatedKeyReply, keyReply, type KeyReply, newKey, type NewKey } from './keys.dto.js';
import { KeysService } from './keys.service.js';

@ApiTags('keys')
@Controller('keys')
export class KeysController {
  constructor(private readonly keys: KeysService) {}

  @Get()
  @Operation('List API keys', pageReply(keyReply))
  list(@Query({ schema: pageQuery }) query: PageQuery): Promise<Page<KeyReply>> {
    return this.keys.list(query);
  }

  @Post()
  @Operation('Create a key', createdKeyReply, 201)
  create(@Body({ schema: newKey }) body: NewKey): Promise<CreatedKeyReply> {
    return this.keys.create(body);
  }

  @Get(':id')
  @Operation('Get a key', keyReply)
  get(@Param('id') id: string): Promise<KeyReply> {
    return this.keys.get(id);
  }

  @Delete(':id')
  @Operation('Revoke a key')
  revoke(@Param('id') id: string): Promise<void> {
    return this.keys.revoke(id);
  }
}
