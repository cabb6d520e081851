import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { isObject } from '@weir/core';
import { PROBLEM_TYPE } from '@weir/protocol';

export function serveOpenApi(app: INestApplication): void {
  const outline = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('Weir')
    .setVersion('1')
    .setDescription(
      "The manager's API. Authenticate with HTTP Basic: a key's id as the user, and its secret as the password.",
    )
    .addBasicAuth()
    .addSecurityRequirements('basic')
    .build();
  // Built on first use, which keeps it out of the start-up time.
  const document = (): OpenAPIObject =>
    polish(
      SwaggerModule.createDocument(app, outline, {
        operationIdFactory: (controller, method) => `${controller.replace(/Controller$/, '').toLowerCase()}_${method}`,
      }),
    );
  SwaggerModule.setup('api/docs', app, document, {
    jsonDocumentUrl: 'api/openapi.json',
    raw: ['json'],
    customSiteTitle: 'Weir API',
    customCss: '.swagger-ui .topbar { display: none !important }',
    swaggerOptions: { validatorUrl: null },
  });
}

/** Mends what the decorators cannot say. */
function polish(document: OpenAPIObject): OpenAPIObject {
  return JSON.parse(JSON.stringify(document), (key, value: unknown) => {
    if (!isObject(value)) return value;
    if (key === 'default' && isObject(value.content))
      return { ...value, content: { [PROBLEM_TYPE]: value.content['application/json'] } };
    // zod spells out what a format or a type implies, and the docs page would make its examples from that.
    if (typeof value.format === 'string') delete value.pattern;
    if (value.minimum === Number.MIN_SAFE_INTEGER) delete value.minimum;
    if (value.maximum === Number.MAX_SAFE_INTEGER) delete value.maximum;
    return value;
  }) as OpenAPIObject;
}
