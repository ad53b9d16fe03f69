// Package solver takes over where the paper's search gives up, and for problems that
// go beyond the paper's model. Given time, it finds a schedule or proves that there is none.
//
// Take a build of 300 jobs, some after others, which share 8 cores and 16 GB, and ask
// for the least makespan.
//
//  1. [Refute] looks for what is plain at a glance, such as a job that needs 20 GB.
//  2. Package model restates the problem. The cores are all alike, so they become a pool
//     like the memory. Each job's window is narrowed by the jobs before and after it.
//  3. Package placement, the only code that knows when a task can start, dispatches the
//     jobs by deadline. If one is late, package portfolio starts a race.
//  4. In the race, each method that supports pools and order takes short turns. Package
//     restarts runs many myopic descents in vector lanes, and package improvement breeds
//     schedules. Packages proof and tree search completely, and package bound counts work.
//     A long problem also gets package rolling, a strictly periodic one package offsets,
//     and independent tasks with one window package packing.
//     A method that makes progress gets more turns.
//  5. A schedule ends that race, and starts another in which every deadline is one tick
//     short of the best makespan. Each better schedule moves the deadlines again, and
//     each proof raises the floor. It ends when the two meet, or time is up.
//  6. The model turns the schedule into the problem's terms, and the caller gives it to
//     the independent checker.
//
// Had step 4 ended in a proof, conflict.go would have cut it down to a minimal conflict,
// and package words would have explained it.
//
// Imports point toward the model, and no method imports another.
package solver
