import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';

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
    SwaggerModule.createDocument(app, outline, {
      operationIdFactory: (controller, method) => `${controller.replace(/Controller$/, '').toLowerCase()}_${method}`,
    });
  SwaggerModule.setup('api/docs', app, document, {
    jsonDocumentUrl: 'api/openapi.json',
    raw: ['json'],
    customSiteTitle: 'Weir API',
    customCss: '.topbar { display: none }',
    swaggerOptions: { validatorUrl: null },
  });
}
