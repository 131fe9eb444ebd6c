package paint

import (
	"charm.land/bubbles/v2/progress"
)

// Progress returns a bar that is filled to a fraction of its width.
func Progress(fraction float64, width int) Line {
	bar := progress.New(progress.WithWidth(width), progress.WithoutPercentage(), progress.WithFillCharacters('█', '░'),
		progress.WithColors(Mark(Accent).GetForeground()))
	bar.EmptyColor = Mark(Border).GetForeground()
	return Lines(bar.ViewAs(fraction))[0]
}
