// The script of the baker's worker.
import { runJob } from './job.js';
import { answer } from './threads.js';

answer(runJob);
