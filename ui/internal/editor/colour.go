package editor

import (
	"strings"

	"github.com/tcsig/tcsig/ui/internal/paint"
)

// ColourJSON returns a style for each byte. It takes half-typed JSON as it comes.
func ColourJSON(text string) []paint.Style {
	styles := make([]paint.Style, len(text))
	for i := 0; i < len(text); {
		end, style := i+1, paint.Plain
		switch c := text[i]; {
		case c == '"':
			end, _ = stringEnd(text, i)
			if style = paint.String; strings.HasPrefix(strings.TrimLeft(text[end:], " \t"), ":") {
				style = paint.Key
			}
		case strings.IndexByte("{}[],:\r\t", c) >= 0:
			style = paint.Dim
		case c == '-' || c == '.' || c >= '0' && c <= '9':
			style = paint.Number
		case c >= 'a' && c <= 'z':
			style = paint.Literal
		}
		for ; i < end; i++ {
			styles[i] = style
		}
	}
	return styles
}

// ColourFlat returns a style for each byte of Name=value lines.
func ColourFlat(text string) []paint.Style {
	styles, style := make([]paint.Style, len(text)), paint.Key
	for i := range len(text) {
		switch styles[i] = style; {
		case text[i] == '\n':
			style = paint.Key
		case text[i] == '=' && style == paint.Key:
			styles[i], style = paint.Dim, paint.String
		}
	}
	return styles
}
