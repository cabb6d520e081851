// The entry point of each thread of a local run.
import { registry } from '@weir/connectors';
import { serveActivities } from '@weir/jobs';

serveActivities(registry);
