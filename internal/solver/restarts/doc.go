// Package restarts finds schedules by running many myopic descents of one model at
// once, one in each 16-bit lane of a vector. It proves nothing.
//
// A round goes like this:
//
//  1. Each lane gives every task a bias, which is low if the task is due soon, if
//     its rivals have much work left, or if it was late in the lane's earlier rounds
//     (bias.go). Two tasks are rivals if their holds keep them from overlapping.
//  2. Each lane descends: it places the task of least earliest start plus bias, and
//     so delays that task's rivals (rivals.go), its successors, and those that draw
//     on the same pools (pools.go) or sets of units (choices.go), until none is left.
//  3. Each lane makes its late tasks more urgent. If none has done better for a long
//     while, all forget their urgencies and start afresh by another rule (search.go).
//  4. If a lane beats the goal, its order of tasks is placed again in the model's own
//     times (search.go). So the lanes may round times and amounts (scale.go), and
//     nothing that they get wrong can reach a schedule.
//
// The work on lanes is five small kernels. Those in plain.go define them, and
// the assembly that ./asm writes gives exactly the same results.
package restarts

//go:generate go run -C asm .
