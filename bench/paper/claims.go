package paper

// A claim is a statement in the paper's text, put in our words, and the quantity
// that settles it.
type claim struct {
	figures  string
	says     string
	quantity string
	rule     rule
	measure  func(probe) estimate
}

func leadWhenTightest(simple string) func(probe) estimate {
	return func(at probe) estimate {
		at = at.useP(0.1).laxity(0)
		return at.integrated().lead(at.heuristic(simple))
	}
}

func leadOverSimple(at probe) estimate {
	return at.leadOverBest(allR, "deadline+start", "deadline", "start", "laxity", "duration")
}

var claims = []claim{
	{"1", "Min_D + Min_S leads Min_D", "lead at R 0", number(18), leadWhenTightest("deadline")},
	{"1", "Min_D + Min_S leads Min_S", "lead at R 0", number(17), leadWhenTightest("start")},
	{"1", "Min_D + Min_S leads Min_L", "lead at R 0", number(35), leadWhenTightest("laxity")},
	{"1", "Min_D + Min_S leads Min_P", "lead at R 0", number(61), leadWhenTightest("duration")},
	{"1, 2", "Looser deadlines are easier to meet", "least gain of Min_D + Min_S from one R to the next", better, func(at probe) estimate {
		ratios := at.integrated().over(allR)
		return least(ratios[1:].minus(ratios)...)
	}},
	{"1, 2", "Min_D + Min_S beats every simple heuristic", "mean lead over the best", better, leadOverSimple},
	{"1, 2", "Min_D + Min_S is well ahead of every simple heuristic", "mean lead over the best", substantial, leadOverSimple},
	{"1, 2", "Min_P stays poor however loose the deadlines", "its best ratio", poor, func(at probe) estimate {
		return greatest(at.inFigures1And2("duration", allR)...)
	}},
	{"1, 2", "Min_D and Min_S do about as well as each other", "widest gap", slight, func(at probe) estimate {
		return widestGap(at.inFigures1And2("deadline", allR), at.inFigures1And2("start", allR))
	}},
	{"1, 2", "Min_L is ahead of both when deadlines are loose", "mean lead over the better, R ≥ 0.3", better, func(at probe) estimate {
		return at.leadOverBest(loose, "laxity", "deadline", "start")
	}},
	{"1, 2", "None of Min_D, Min_S and Min_L is far ahead of another", "widest gap", rule{atMost, substantial.bound}, func(at probe) estimate {
		return widestGap(at.inFigures1And2("deadline", allR), at.inFigures1And2("start", allR), at.inFigures1And2("laxity", allR))
	}},
	{"1, 2", "Min_D is the best simple heuristic", "mean lead over the best other", better, func(at probe) estimate {
		return at.leadOverBest(allR, "deadline", "start", "laxity", "duration")
	}},

	{"3", "W = 0 is Min_D", "gap", slight, func(at probe) estimate {
		return widestGap(curve{at.integrated().with("weight", 0).ratio()}, curve{at.heuristic("deadline").ratio()})
	}},
	{"3", "W = 4 is well ahead of W = 0", "lead", substantial, func(at probe) estimate {
		return at.integrated().with("weight", 4).lead(at.integrated().with("weight", 0))
	}},
	{"3", "From 4 to 20, W matters little", "widest gap", slight, func(at probe) estimate { return at.gapOverWeights(20) }},
	{"3", "From 4 to 24, W matters little", "widest gap", slight, func(at probe) estimate { return at.gapOverWeights(24) }},
	{"3", "A very large W does as Min_S does", "gap at W = 1024", slight, func(at probe) estimate {
		return widestGap(curve{at.integrated().with("weight", 1024).ratio()}, curve{at.heuristic("start").ratio()})
	}},
	{"4", "Contention hurts Min_D more than Min_D + Min_S", "its extra mean loss, Use_P 0.1 to 0.9", better, func(at probe) estimate {
		loss := func(p probe) curve { return p.useP(0.1).leads(p.useP(0.9), []float64{0.2, 0.4}) }
		return loss(at.heuristic("deadline")).minus(loss(at.integrated())).mean()
	}},

	{"5", "The larger k, the better", "least mean gain from 3 to 5 to 7 to all", better, func(at probe) estimate {
		gain := func(from, to any) estimate {
			return at.integrated().with("k", to).leads(at.integrated().with("k", from), allR).mean()
		}
		return least(gain(3, 5), gain(5, 7), gain(7, "all"))
	}},
	{"5", "k = 3 does poorly when deadlines are tight", "its best ratio, R ≤ 0.2", poor, func(at probe) estimate {
		return greatest(at.integrated().with("k", 3).over(tight)...)
	}},
	{"5, 6", "Backtracking helps", "mean gain of k = 7 at budget 400", better, func(at probe) estimate {
		return at.seven(400).leads(at.integrated().with("k", 7), allR).mean()
	}},
	{"none", "More backtracks help more", "least mean gain of k = 7 from 0 to 10 to 100", better, func(at probe) estimate {
		allowed := func(n int) probe { return at.integrated().with("k", 7).with("backtracks", n) }
		return least(allowed(10).leads(allowed(0), allR).mean(), allowed(100).leads(allowed(10), allR).mean())
	}},
	{"none", "With 10 backtracks each, k = 7 is the cheaper", "its evaluations, in % of the original's", rule{atMost, 100}, func(at probe) estimate {
		original := at.integrated().with("backtracks", 10)
		return original.with("k", 7).percentOf(original, evaluations, allR)
	}},

	{"6", "One budget buys k = 7 more backtracks", "its backtracks at 400, in % of the original's", rule{above, 100}, func(at probe) estimate {
		return at.seven(400).percentOf(at.original(400), backtracks, allR)
	}},
	{"6", "With loose deadlines and little contention, k = 7 keeps up with the original", "least lead at 400, Use_P 0.1, R ≥ 0.3", noWorse, func(at probe) estimate {
		return least(at.useP(0.1).seven(400).leads(at.useP(0.1).original(400), loose)...)
	}},
	{"6", "At budget 300, k = 7 beats the original", "mean lead", better, func(at probe) estimate {
		return at.seven(300).leads(at.original(300), allR).mean()
	}},
	{"6, 8", "At budget 300 (p = 12), the original does very poorly", "its best ratio", poor, func(at probe) estimate {
		return greatest(at.original(300).over(allR)...)
	}},
	{"6, 8", "The original gains much from 300 to 400 (p = 12 to 16)", "mean gain", substantial, func(at probe) estimate {
		return at.original(400).leads(at.original(300), allR).mean()
	}},
	{"6", "k = 7 gains little from 300 to 400", "widest gap", slight, func(at probe) estimate {
		return widestGap(at.seven(400).over(allR), at.seven(300).over(allR))
	}},
	{"6", "When R ≥ 0.3, k = 7 at 300 beats the original at 400", "least lead", better, func(at probe) estimate {
		return least(at.seven(300).leads(at.original(400), loose)...)
	}},
	{"6", "With tight deadlines, contention hurts k = 7", "mean loss at 400, Use_P 0.1 to 0.7, R ≤ 0.2", better, func(at probe) estimate {
		return at.seven(400).useP(0.1).leads(at.seven(400), tight).mean()
	}},
	{"6", "With tight deadlines and contention, the original is well ahead of k = 7", "mean lead at 400, R ≤ 0.2", substantial, func(at probe) estimate {
		return at.original(400).leads(at.seven(400), tight).mean()
	}},
	{"6", "The original leads k = 7", "lead at 400, R 0.1", number(12), func(at probe) estimate {
		return at.laxity(0.1).original(400).lead(at.laxity(0.1).seven(400))
	}},

	{"7", "Adaptive k leads the original", "lead at 400, R 0.1", number(1), func(at probe) estimate {
		return at.laxity(0.1).adaptive(400).lead(at.laxity(0.1).original(400))
	}},
	{"7", "Adaptive k leads k = 7", "lead at 400, R 0.1", number(13), func(at probe) estimate {
		return at.laxity(0.1).adaptive(400).lead(at.laxity(0.1).seven(400))
	}},
	{"7", "At 400, adaptive k beats the original at every R", "least lead", better, func(at probe) estimate {
		return least(at.adaptive(400).leads(at.original(400), allR)...)
	}},
	{"7", "At equal budgets, adaptive k is never worse than the original", "least lead at 300 and 400", noWorse, func(at probe) estimate {
		return least(append(at.adaptive(300).leads(at.original(300), allR), at.adaptive(400).leads(at.original(400), allR)...)...)
	}},
	{"7", "With tight deadlines and contention, adaptive k keeps up with the original", "mean lead at 400, R ≤ 0.2", noWorse, func(at probe) estimate {
		return at.adaptive(400).leads(at.original(400), tight).mean()
	}},
	{"7", "Contention hurts the original more than adaptive k", "its extra mean loss at 400, Use_P 0.1 to 0.7", better, func(at probe) estimate {
		loss := func(p probe) curve { return p.useP(0.1).leads(p, allR) }
		return loss(at.original(400)).minus(loss(at.adaptive(400))).mean()
	}},
	{"7", "With loose deadlines and little contention, adaptive k beats the original", "mean lead at 400, Use_P 0.1, R ≥ 0.3", better, func(at probe) estimate {
		return at.useP(0.1).adaptive(400).leads(at.useP(0.1).original(400), loose).mean()
	}},
	{"7", "With loose deadlines and little contention, adaptive k costs no more", "its evaluations, in % of the original's", rule{atMost, 100}, func(at probe) estimate {
		return at.useP(0.1).adaptive(400).percentOf(at.useP(0.1).original(400), evaluations, loose)
	}},
	{"7", "Overall, adaptive k is much the cheaper", "its evaluations at 400, in % of the original's", rule{atMost, 100 - substantial.bound}, func(at probe) estimate {
		return at.adaptive(400).percentOf(at.original(400), evaluations, allR)
	}},
	{"7", "When R ≥ 0.4, a budget of 300 schedules every set", "adaptive k's least ratio", number(100), func(at probe) estimate {
		return least(at.adaptive(300).over([]float64{0.4, 0.5})...)
	}},

	{"8", "The original gains much from p = 16 to 20", "mean gain", substantial, func(at probe) estimate {
		return at.original(500).leads(at.original(400), allR).mean()
	}},
	{"9", "The myopic algorithm gains little from p = 12 to 20", "widest gap", slight, func(at probe) estimate {
		return widestGap(at.adaptive(500).over(allR), at.adaptive(300).over(allR))
	}},
	{"8, 9", "At p = 12 and 16 the myopic algorithm is well ahead of the original", "the lesser mean lead", substantial, func(at probe) estimate {
		return least(at.adaptive(300).leads(at.original(300), allR).mean(), at.adaptive(400).leads(at.original(400), allR).mean())
	}},
	{"8, 9", "The myopic algorithm leads the original at p = 12", "lead at R 0.2", number(41), func(at probe) estimate { return at.adaptive(300).lead(at.original(300)) }},
	{"8, 9", "The myopic algorithm leads the original at p = 16", "lead at R 0.2", number(9), func(at probe) estimate { return at.adaptive(400).lead(at.original(400)) }},
	{"8, 9", "The smaller the budget, the greater the myopic algorithm's lead", "mean lead at p = 12, less that at 20", better, func(at probe) estimate {
		return at.adaptive(300).leads(at.original(300), allR).minus(at.adaptive(500).leads(at.original(500), allR)).mean()
	}},
	{"8", "The original, 20 to 30 tasks, p = 20", "ratio at R 0.2", number(79), func(at probe) estimate { return at.original(500).ratio() }},
	{"9", "The myopic algorithm, 20 to 30 tasks, p = 20", "ratio at R 0.2", number(78), func(at probe) estimate { return at.adaptive(500).ratio() }},
	{"10", "The original, 45 to 55 tasks, p = 20", "ratio at R 0.2", number(3), func(at probe) estimate { return at.large().original(1000).ratio() }},
	{"11", "The myopic algorithm, 45 to 55 tasks, p = 20", "ratio at R 0.2", number(52), func(at probe) estimate { return at.large().adaptive(1000).ratio() }},
	{"10", "On large sets the original schedules none at p = 12 and 16", "its best ratio at p = 16", number(0), func(at probe) estimate {
		return greatest(at.large().original(800).over(allR)...) // a smaller budget cannot find more
	}},
	{"10", "On large sets the original schedules few at p = 20", "its best ratio", rule{atMost, 5}, func(at probe) estimate {
		return greatest(at.large().original(1000).over(allR)...)
	}},
	{"10, 11", "On large sets the myopic algorithm is well ahead", "least mean lead at p = 12, 16 and 20", substantial, func(at probe) estimate {
		lead := func(budget int) estimate {
			return at.large().adaptive(budget).leads(at.large().original(budget), allR).mean()
		}
		return least(lead(600), lead(800), lead(1000))
	}},
	{"8, 10", "Larger sets hurt the original", "mean loss at p = 20", substantial, func(at probe) estimate {
		return at.original(500).leads(at.large().original(1000), allR).mean()
	}},
	{"9, 11", "Larger sets hardly hurt the myopic algorithm", "mean loss at p = 20", slight, func(at probe) estimate {
		return at.adaptive(500).leads(at.large().adaptive(1000), allR).mean()
	}},
	{"9, 11", "The myopic algorithm's cost is linear in n", "evaluations a task on large sets, in % of that on small; no backtracking, R 0.5", rule{atMost, 150}, func(at probe) estimate {
		descent := at.integrated().with("k", "adaptive")
		return descent.large().percentOf(descent, evaluationsPerTask, []float64{0.5}) // a quadratic cost would give 200
	}},
	{"none", "At about 100 tasks the myopic algorithm is still ahead", "lead at p = 20, R 0.4", better, func(at probe) estimate {
		at = at.with("length", 800).laxity(0.4)
		return at.adaptive(2000).lead(at.original(2000))
	}},
}
