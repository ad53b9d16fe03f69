package generator

import "testing"

func BenchmarkBorrow(b *testing.B) {
	for _, c := range []struct {
		name   string
		length int64
		useP   float64
	}{{"tasks=25/use_p=0.1", 200, 0.1}, {"tasks=25/use_p=0.7", 200, 0.7}, {"tasks=50/use_p=0.7", 400, 0.7}} {
		b.Run(c.name, func(b *testing.B) {
			p := Defaults()
			p.Length, p.UseP = c.length, c.useP
			g := mustNew(b, p.WithPaperSizes())
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				if _, err := g.Borrow(1, i); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
