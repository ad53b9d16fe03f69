// Package myopic schedules tasks that have hard deadlines and hold shared or
// exclusive resources, on several processors.
//
// Build a [Problem] or read one from a file, and give it to [Solve]. A feasible
// [Result] has a schedule that has passed an independent checker, and an
// infeasible one has a proof.
package myopic
