package generator

import "math/bits"

// A stream is the SplitMix64 sequence. It is written out here so that it is
// inlined, and so that no release of Go can change the sets.
type stream uint64

func newStream(seed uint64, set int) stream {
	bySeed := stream(seed)
	bySet := stream(bySeed.next() + uint64(set))
	return stream(bySet.next())
}

func (s *stream) next() uint64 {
	*s += 0x9e3779b97f4a7c15
	x := uint64(*s)
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// below draws from 0 to n-1. Its bias is at most n in 2^64.
func (s *stream) below(n int64) int64 {
	high, _ := bits.Mul64(s.next(), uint64(n))
	return int64(high)
}

func (s *stream) between(low, high int64) int64 { return low + s.below(high-low+1) }

// A coin gives bits that are 1 with a fixed probability, many at a time.
type coin struct {
	digits uint64 // of the probability, in binary: first the units, then the halves …
	pool   uint64
	left   int // bits in the pool
}

func newCoin(probability float64) coin { return coin{digits: uint64(probability * (1 << 63))} }

// toss returns n bits, for n up to 64.
func (c *coin) toss(s *stream, n int) uint64 {
	if c.left < n {
		c.refill(s)
	}
	tossed := c.pool & (1<<uint(n) - 1)
	c.pool >>= uint(n)
	c.left -= n
	return tossed
}

// refill tosses 64 times with about 7 draws. Each bit takes the probability's
// first digit with chance 1/2, its second with chance 1/4, and so on.
func (c *coin) refill(s *stream) {
	pool, open := -(c.digits >> 63), ^uint64(0)
	for digits := c.digits << 1; digits != 0 && open != 0; digits <<= 1 {
		takers := open & s.next()
		pool |= takers & -(digits >> 63)
		open ^= takers
	}
	c.pool, c.left = pool, 64
}
