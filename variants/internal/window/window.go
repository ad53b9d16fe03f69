// Package window keeps the remaining tasks in order, in a single slice. At depth
// d the slice holds the d placed tasks and then the remaining ones, so the window
// is always s[d:d+N_k], and a step costs no more than the window's length.
package window

// Take moves window[position] to the front, and keeps the order of the rest.
func Take[T any](window []T, position int) {
	taken := window[position]
	copy(window[1:position+1], window[:position])
	window[0] = taken
}

// PutBack undoes Take.
func PutBack[T any](window []T, position int) {
	taken := window[0]
	copy(window[:position], window[1:position+1])
	window[position] = taken
}
