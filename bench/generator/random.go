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

// step moves on to the next number. Hot loops call it and then read that number,
// because a stream whose address is taken does not stay in a register.
func (s stream) step() stream { return s + 0x9e3779b97f4a7c15 }

func (s stream) number() uint64 {
	x := uint64(s)
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (s *stream) next() uint64 {
	*s = s.step()
	return s.number()
}

// between scales the current number to a range. Its bias is at most the range's size in 2^64.
func (s stream) between(low, high int64) int64 {
	scaled, _ := bits.Mul64(s.number(), uint64(high-low+1))
	return low + int64(scaled)
}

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

func (c *coin) refill(s *stream) {
	c.pool, *s = c.toss64(*s)
	c.left = 64
}

// toss64 tosses 64 times with about 7 draws. Each bit takes the probability's
// first digit with chance 1/2, its second with chance 1/4, and so on.
func (c *coin) toss64(s stream) (uint64, stream) {
	tossed, open := -(c.digits >> 63), ^uint64(0)
	for digits := c.digits << 1; digits != 0 && open != 0; digits <<= 1 {
		s = s.step()
		takers := open & s.number()
		tossed |= takers & -(digits >> 63)
		open ^= takers
	}
	return tossed, s
}

// tossMany fills two lists of one length with n bits an element, for n from 1 to 32.
// It gives what tossing two new coins in turn would.
func tossMany(s stream, n int, a, b coin, fromA, fromB []uint32) stream {
	mask := uint32(1<<n - 1)
	var poolA, poolB uint64
	left := 0
	for i := range fromA {
		if left < n {
			poolA, s = a.toss64(s)
			poolB, s = b.toss64(s)
			left = 64
		}
		fromA[i] = uint32(poolA) & mask
		fromB[i] = uint32(poolB) & mask
		poolA >>= n & 63
		poolB >>= n & 63
		left -= n
	}
	return s
}
