package chart

import (
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
)

// An Axis fits itself to the data.
type Axis struct {
	Label string
	Log   bool

	// Include lists values that the axis must reach, such as 0 and 100.
	Include []float64

	// Ticks, if not nil, are the values to label.
	Ticks []float64

	// Format writes a tick's label. The default is [Number].
	Format func(float64) string
}

// Number writes v briefly, as in 0.25, 1500, 20k and 3M.
func Number(v float64) string {
	switch size := math.Abs(v); {
	case size >= 1e12:
		return strconv.FormatFloat(v, 'g', 6, 64)
	case size >= 1e9:
		return Number(v/1e9) + "G"
	case size >= 1e6:
		return Number(v/1e6) + "M"
	case size >= 1e4:
		return Number(v/1e3) + "k"
	}
	return strconv.FormatFloat(v, 'g', 6, 64)
}

// Seconds writes a time given in seconds, as in 200 ns and 1.5 ms.
func Seconds(v float64) string {
	v, unit := threeDigits(v), 0
	units := []string{"s", "ms", "µs", "ns"}
	for ; v != 0 && math.Abs(v) < 0.9999 && unit < len(units)-1; unit++ {
		v *= 1000
	}
	return Number(v) + " " + units[unit]
}

func threeDigits(v float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 3, 64), 64)
	return rounded
}

func (a Axis) format(v float64) string {
	if a.Format != nil {
		return a.Format(v)
	}
	return Number(v)
}

// span returns the range that shows values, with a little room at each end.
func (a Axis) span(values []float64) (low, high float64, err error) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, list := range [][]float64{values, a.Include, a.Ticks} {
		for _, v := range list {
			if math.IsNaN(v) || math.IsInf(v, 0) || a.Log && v <= 0 {
				return 0, 0, fmt.Errorf("the axis %q cannot show %v", a.Label, v)
			}
			low, high = min(low, v), max(high, v)
		}
	}
	if low > high {
		low, high = 1, 1
	}
	if a.Log {
		room := max(math.Pow(high/low, 0.03), 1.1)
		return low / room, high * room, nil
	}
	room := (high - low) * 0.03
	if room <= math.Abs(high)*1e-12 {
		room = max(math.Abs(high)/10, 0.1)
	}
	return low - room, high + room, nil
}

func (a Axis) apply(to *plot.Axis, low, high float64) {
	to.Label.Text, to.Min, to.Max = a.Label, low, high
	values := a.Ticks
	if a.Log {
		to.Scale = plot.LogScale{}
		if values == nil {
			values = logTicks(low, high)
		}
	}
	if values == nil {
		values = linearTicks(low, high)
	}
	var ticks plot.ConstantTicks
	for _, v := range values {
		ticks = append(ticks, plot.Tick{Value: v, Label: a.format(v)})
	}
	to.Tick.Marker = ticks
}

const mostTicks = 8

// linearTicks returns the multiples of the least round step that gives few enough.
func linearTicks(low, high float64) []float64 {
	unit := math.Pow(10, math.Floor(math.Log10((high-low)/mostTicks)))
	step := unit
	for _, factor := range []float64{1, 2, 5, 10} {
		if step = unit * factor; (high-low)/step < mostTicks {
			break
		}
	}
	var ticks []float64
	for i := math.Ceil(low / step); i*step <= high; i++ {
		ticks = append(ticks, i*step+0) // adding 0 turns -0 into 0
	}
	return ticks
}

// logTicks returns powers of ten, with 2 and 5 between them if there is room.
func logTicks(low, high float64) []float64 {
	decades := math.Log10(high / low)
	if decades < 1 {
		return linearTicks(low, high)
	}
	factors := []float64{1}
	if decades < 2.7 {
		factors = []float64{1, 2, 5}
	}
	var ticks []float64
	for e := int(math.Floor(math.Log10(low))); math.Pow10(e) <= high; e += int(decades/mostTicks) + 1 {
		for _, factor := range factors {
			if v := factor * math.Pow10(e); v >= low && v <= high {
				ticks = append(ticks, v)
			}
		}
	}
	return ticks
}

// newPlot returns an empty plot in the house style, and its grid.
func newPlot() (*plot.Plot, *plotter.Grid) {
	p := plot.New()
	p.BackgroundColor = nil
	p.Title.TextStyle.Font, p.Title.TextStyle.Color = textStyle(10.5, ink).Font, ink
	p.Title.Padding = 4
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Label.TextStyle.Color = textStyle(10, ink).Font, ink
		axis.Tick.Label.Font, axis.Tick.Label.Color = textStyle(9, ink).Font, ink
		axis.Color, axis.Tick.Color = muted, muted
		axis.Tick.Length, axis.Padding, axis.Label.Padding = 3, 0, 5
	}
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = faint, faint
	grid.Horizontal.Width, grid.Vertical.Width = 0.6, 0.6
	p.Add(grid)
	return p, grid
}
