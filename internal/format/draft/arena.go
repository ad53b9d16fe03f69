package draft

// An arena hands out short lists from long ones, to save an allocation a task.
type arena[T any] struct {
	block []T
	used  int
}

// take returns an empty list with room for n.
func (a *arena[T]) take(n int) []T {
	const smallest, largest = 64, 1 << 14
	if n == 0 {
		return nil
	}
	if n > len(a.block)-a.used {
		a.block = make([]T, max(n, min(max(2*len(a.block), smallest), largest)))
		a.used = 0
	}
	a.used += n
	return a.block[a.used-n : a.used-n : a.used]
}
