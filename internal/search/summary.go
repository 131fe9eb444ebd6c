package search

import (
	"cmp"

	"github.com/tcsig/tcsig/internal/catalog"
)

// Summary says in a line what an action is about: its description in the user's
// language, or else in the other, or else the title of its service.
func Summary(c *catalog.Catalog, e catalog.Entry) string {
	label := e.Label()
	return cmp.Or(c.Summaries(c.Language())[label], c.Summaries(catalog.English)[label], c.Summaries(catalog.Chinese)[label], About(e.Service).Title(c.Language()))
}

// OriginNote returns a word of caution about an action that is not in Tencent's current SDK, or "".
func OriginNote(origin catalog.Origin) string {
	switch origin {
	case catalog.International:
		return "Only the international site has this action."
	case catalog.Dropped:
		return "Tencent's newest SDK no longer lists this action; it may still answer."
	default:
		return ""
	}
}
