import {
  applyDecorators,
  type CanActivate,
  createParamDecorator,
  type ExecutionContext,
  Injectable,
  SetMetadata,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiSecurity } from '@nestjs/swagger';
import { forbidden, unauthorized } from '@weir/node';
import type { KeyRole } from '@weir/protocol';
import type { Response } from 'express';

/** Who is calling: a key, or a user of the console. */
export interface Principal {
  readonly name: string;
  readonly role: KeyRole;
}

const ACCESS = 'weir:access';

/** Opens a route to more roles. With no such mark, only an admin may use it. */
export function Allow(...roles: KeyRole[]): MethodDecorator {
  return SetMetadata(ACCESS, ['admin', ...roles]);
}

export function Public(): MethodDecorator {
  return applyDecorators(SetMetadata(ACCESS, 'public'), ApiSecurity({}));
}

function principalOf(context: ExecutionContext): Principal | undefined {
  return context.switchToHttp().getResponse<Response>().locals.principal as Principal | undefined;
}

export const Caller = createParamDecorator((_: unknown, context) => principalOf(context));

@Injectable()
export class AccessGuard implements CanActivate {
  constructor(private readonly reflector: Reflector) {}

  canActivate(context: ExecutionContext): boolean {
    const access = this.reflector.get<KeyRole[] | 'public' | undefined>(ACCESS, context.getHandler());
    if (access === 'public') return true;
    const principal = principalOf(context);
    if (principal === undefined) throw unauthorized();
    if (!(access ?? ['admin']).includes(principal.role)) throw forbidden(principal.role);
    return true;
  }
}
