import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Definition, GUARANTEES, jsonSchemaOf } from '@weir/core';
import { z } from 'zod';
import { Operation } from '../http/api.js';
import { Settings } from '../platform/settings.js';

const entry = z
  .object({
    name: z.string(),
    summary: z.string(),
    guarantee: z.enum(GUARANTEES).optional(),
    options: z.record(z.string(), z.unknown()).describe('A JSON Schema. `x-secret` marks a secret.'),
  })
  .meta({ id: 'Connector' });

const list = z.array(entry);
const catalog = z.object({ sources: list, transforms: list, sinks: list, formats: list, datasources: list });

function describe({ name, summary, options }: Definition): z.infer<typeof entry> {
  return { name, summary, options: jsonSchemaOf(options) };
}

@ApiTags('connectors')
@Controller('connectors')
export class ConnectorsController {
  constructor(private readonly settings: Settings) {}

  @Get()
  @Operation('List everything that a spec can name as a type, with its options', catalog)
  list(): z.infer<typeof catalog> {
    const { sources, transforms, sinks, formats, datasources } = this.settings.registry;
    return {
      sources: sources.map(describe),
      transforms: transforms.map(describe),
      sinks: sinks.map((sink) => ({ ...describe(sink), guarantee: sink.guarantee })),
      formats: formats.map(describe),
      datasources: datasources.map(describe),
    };
  }
}
