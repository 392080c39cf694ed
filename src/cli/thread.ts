// The entry of the thread with a large stack.
import { builtin } from '../../runtime/host/node.js';
import { reportFailure } from './failure.js';
import { type Job, perform } from './job.js';

void perform(builtin('worker_threads').workerData.koine as Job).catch(reportFailure);
