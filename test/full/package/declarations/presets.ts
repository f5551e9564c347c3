import { prisma, zod } from 'error-negotiator/presets';

export const presets = [zod({ status: undefined }), prisma({ status: { duplicate: undefined } })];
export const factories = { prisma, zod };
