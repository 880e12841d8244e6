// Loaded before the command line. Threads share a process, so the main thread's figure holds them all.
import process from 'node:process';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) process.on('exit', () => process.stderr.write(`Peak ${process.resourceUsage().maxRSS} kB\n`));
