// The real solver thread, behind a trap that hears each assignment first.
import './solver-trap.mjs';
import '../../../dist/solver/threads/worker.js';
