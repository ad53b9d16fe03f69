package portfolio

// An account shares out the work by measured progress. Each method has a clock that
// runs at its work over its weight, and the one that is furthest behind goes next.
// The weight is the method's own share, plus a bonus for progress. That fades as the
// race's work grows, so in a race that has stalled the shares return to what they were.
type account struct {
	*entrant
	runners []*runner
	retired bool

	clock    float64
	bonus    float64
	rewarded int64 // the race's work when the bonus was last set
}

// The bonuses.
const (
	forSchedule = 64
	forFloor    = 4
	forAdvance  = 8
)

func (a *account) bonusAt(now int64) float64 {
	return a.bonus * float64(a.rewarded) / float64(max(now, 1))
}

func (a *account) reward(bonus float64, now int64) {
	a.bonus = max(a.bonusAt(now), bonus)
	a.rewarded = now
}

// charge moves the clock on for some work, and returns by how much.
func (a *account) charge(work, now int64) float64 {
	time := float64(work) / (a.share + a.bonusAt(now))
	a.clock += time
	return time
}
