package kernel

import "context"

// A Searcher is one implementation of the paper's search. All give the same
// schedule and the same counts for the same problem and options.
//
// A Searcher owns scratch memory, so each goroutine needs its own.
type Searcher interface {
	// Prepare orders and packs a problem for searching under the given options.
	// Both must be valid, and p must not change while the result is in use.
	// If reuse is not nil it is an earlier result, whose memory is taken over.
	Prepare(p *Problem, o Options, reuse Prepared) Prepared

	// Search searches a set that a Searcher of the same variant prepared, and
	// overwrites out, reusing its memory. It only reads set. A problem that goes
	// beyond the paper's model is [Refused].
	Search(ctx context.Context, set Prepared, out *Outcome)
}

// Prepared is a problem in the private form of one variant.
type Prepared any

// An Outcome is what one search found, and what it cost.
type Outcome struct {
	Stop        Stop
	Path        Path // the code that ran
	Evaluations int64
	Backtracks  int64

	// Schedule is empty unless Stop is Found. It lists tasks in the order in
	// which the search placed them, and then those of duration 0, in input order.
	Schedule Schedule

	// Beyond is empty unless Stop is Refused. It names the field by which the
	// problem goes beyond the paper's model, as [Problem.Beyond] does.
	Beyond string
}

// Stop is why a search ended. Only Found proves anything.
type Stop uint8

// The ways in which a search ends.
const (
	Exhausted       Stop = iota // it tried every candidate
	Found                       // every task is placed
	OutOfBudget                 // the budget did not cover the next vertex
	OutOfBacktracks             // the backtrack limit was reached
	Cancelled                   // the context ended
	Refused                     // the problem goes beyond the paper's model, so nothing was searched
)

var stopNames = []string{"exhausted", "found", "out of budget", "out of backtracks", "cancelled", "refused"}

func (s Stop) String() string { return nameOf("stop", stopNames, s) }
