import { expose } from 'comlink';
import { Reader } from '../src/runtime/reader';

expose(new Reader());
