import * as z from 'zod';
import type { MemoryEntry, Note } from '../records/memory.ts';
import { operation } from './define.ts';

const text = z.string().trim().min(1, 'must not be empty').max(8000, 'must be at most 8,000 characters');
const key = z.string().trim().toLowerCase().min(1, 'must not be empty').max(100, 'must be at most 100 characters');
const entryId = (letter: string): z.ZodString =>
  z
    .string()
    .trim()
    .toUpperCase()
    .regex(new RegExp(`^${letter}-\\d{1,9}$`), `must be an id such as ${letter}-001`);

export const memoryOperations = {
  /** Without an `id`, the decision gets the next free id. */
  'memory.decide': operation('operator', {
    id: entryId('D').optional(),
    title: text,
    decision: text.optional(),
    rationale: text.optional(),
  }).returns<MemoryEntry>(),
  'memory.topic': operation('operator', {
    id: entryId('T'),
    title: text,
    positions: z.array(text).max(50).default([]),
  }).returns<MemoryEntry>(),
  'memory.resolve': operation('operator', { topic: entryId('T'), decision: entryId('D') }).returns<MemoryEntry>(),
  'notes.list': operation('anyone', {}).returns<Note[]>(),
  'notes.get': operation('anyone', { key }).returns<Note>(),
  'notes.set': operation('anyone', { key, value: text }).returns<Note>(),
  'notes.delete': operation('anyone', { key }).returns<Note>(),
};
