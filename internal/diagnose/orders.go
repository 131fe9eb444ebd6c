package diagnose

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/tcsig/tcsig/model"
)

const (
	// maxPermuted is the longest list whose every order is tried.
	maxPermuted = 5
	// maxEach is how many members of a list are tried one by one.
	maxEach = 48
)

// permutations yields every order of items. The slice is reused between yields.
func permutations[T any](items []T) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		order := slices.Clone(items)
		var from func(int) bool
		from = func(first int) bool {
			if first >= len(order) {
				return yield(order)
			}
			for i := first; i < len(order); i++ {
				order[first], order[i] = order[i], order[first]
				if !from(first + 1) {
					return false
				}
				order[first], order[i] = order[i], order[first]
			}
			return true
		}
		from(0)
	}
}

func reversed[T any](items []T) []T {
	out := slices.Clone(items)
	slices.Reverse(out)
	return out
}

func sortedParams(params []model.Param, compare func(a, b model.Param) int) []model.Param {
	out := slices.Clone(params)
	slices.SortStableFunc(out, compare)
	return out
}

func sortedByName(params []model.Param) []model.Param {
	return sortedParams(params, func(a, b model.Param) int { return strings.Compare(a.Name, b.Name) })
}

// compareNaturally orders runs of digits as numbers.
func compareNaturally(a, b string) int {
	digits := func(s string) (n int) {
		for n < len(s) && s[n] >= '0' && s[n] <= '9' {
			n++
		}
		return n
	}
	for a != "" && b != "" {
		m, n := digits(a), digits(b)
		if m == 0 || n == 0 {
			m, n = 1, 1
		}
		if order := cmp.Or(cmp.Compare(m, n), strings.Compare(a[:m], b[:n])); order != 0 {
			return order
		}
		a, b = a[m:], b[n:]
	}
	return cmp.Compare(len(a), len(b))
}

// compareFolded orders ASCII names without regard to case.
func compareFolded(a, b string) int {
	lower := func(c byte) byte {
		if c >= 'A' && c <= 'Z' {
			return c | 0x20
		}
		return c
	}
	for i := range min(len(a), len(b)) {
		if order := cmp.Compare(lower(a[i]), lower(b[i])); order != 0 {
			return order
		}
	}
	return cmp.Compare(len(a), len(b))
}
