// Test files share a process, so each must leave the timers, globals and environment as it found them.
import { afterAll, vi } from 'vitest';

afterAll(() => void vi.useRealTimers().unstubAllGlobals().unstubAllEnvs().restoreAllMocks());
