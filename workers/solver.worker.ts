import { expose } from 'comlink';
import { Solver } from '../src/runtime/solver';

expose(Solver);
