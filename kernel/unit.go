package kernel

import (
	"strconv"
	"strings"
)

// A Unit relates ticks to the times that the user wrote. The zero Unit is plain
// ticks.
type Unit struct {
	Decimals int    // one of the user's units is 10^Decimals ticks
	Name     string // such as "ms"; empty if the input named none

	Calendar Calendar // the zero Calendar unless the input had dates or times of day
}

// Format prints ticks exactly in the user's unit, without the unit's name.
func (u Unit) Format(ticks int64) string {
	text := strconv.FormatInt(ticks, 10)
	if u.Decimals <= 0 {
		return text
	}
	digits, negative := strings.CutPrefix(text, "-")
	digits = strings.Repeat("0", max(0, u.Decimals+1-len(digits))) + digits
	point := len(digits) - u.Decimals
	text = strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
	if negative {
		return "-" + text
	}
	return text
}
