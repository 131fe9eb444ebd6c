package steps

import (
	"strings"

	"github.com/tcsig/tcsig/ui/internal/paint"
)

// minDigest is the length of the shortest hash in hex, SHA-1.
const minDigest = 40

// rowEnds returns where each row of a line ends. A hash that does not fit on its
// row starts a new one, and is cut into equal parts, which are easy to compare.
func rowEnds(line string, width int) (ends []int) {
	from, to := lastDigest(line)
	for start := 0; ; {
		end := start + paint.RowEnd(line[start:], width)
		switch {
		case end <= from || end >= to:
		case start < from:
			end = from
		default:
			rows := (len(line) - start + width - 1) / width
			end = start + (to-start+rows-1)/rows
		}
		if ends, start = append(ends, end), end; end >= len(line) {
			return ends
		}
	}
}

// lastDigest finds a run of hex digits that ends the line, or nearly does.
func lastDigest(line string) (from, to int) {
	to = len(strings.TrimRight(line, "\r\n&,"))
	if from = len(strings.TrimRight(line[:to], "0123456789abcdefABCDEF")); to-from < minDigest {
		return 0, 0
	}
	return from, to
}
