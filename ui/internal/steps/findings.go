package steps

import (
	"slices"
	"strings"

	"github.com/tcsig/tcsig/internal/diagnose"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

// FindingRows draws a finding, and an empty row after it.
func FindingRows(f diagnose.Finding, width int) []paint.Line {
	mark, style := "✗ ", paint.Bad
	if !f.IsError() {
		mark, style = "! ", paint.Warn
	}
	rows := paint.Wrap(f.Message, width-2, paint.Plain)
	if d := f.Difference; d != nil {
		for _, side := range [...][2]string{{"signed", d.Signed}, {f.Against(), d.Sent}} {
			before := text.Line(d.Before)
			for room := (width - 11) / 2; paint.Width(before) > room; { // keep the difference in sight
				_, _, size := paint.Glyph(strings.TrimPrefix(before, "…"))
				before = "…" + strings.TrimPrefix(before, "…")[size:]
			}
			rows = append(rows, paint.Text(side[0], paint.Dim).Fit(9).Add(before, paint.Plain).Add(text.Visible(side[1]), paint.Changed).Add(d.After, paint.Plain))
		}
	}
	rows = append(rows, paint.Wrap("fix: "+f.Fix, width-2, paint.Good)...)
	head := paint.Text(mark+f.Code, style)
	if f.Evidence != "none" {
		head = head.Add(" · "+f.Evidence, paint.Dim)
	}
	return slices.Concat([]paint.Line{head}, paint.Indent(paint.Spaces(2), rows), []paint.Line{nil})
}
