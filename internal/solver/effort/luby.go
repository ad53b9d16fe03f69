package effort

// Luby returns term n, from 1, of 1 1 2 1 1 2 4 1 1 2 …: lengths for the runs of a
// search that restarts, when the best length is not known.
func Luby(n int) int {
	size := 1
	for size < n {
		size = 2*size + 1
	}
	if size == n {
		return (size + 1) / 2
	}
	return Luby(n - size/2)
}
