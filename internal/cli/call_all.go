package cli

import (
	"context"
	"fmt"

	"github.com/tcsig/tcsig/internal/jsontree"
	"github.com/tcsig/tcsig/internal/paging"
	"github.com/tcsig/tcsig/internal/params"
	"github.com/tcsig/tcsig/internal/reply"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/signing"
)

// maxGathered bounds the pages that --all holds in memory.
const maxGathered = 256 << 20

func (a *app) sendAll(ctx context.Context, p prepared, c *callFlags, result session.Result) error {
	pager, gathered := paging.New(signing.Complete(p.Draft), p.action), 0
	for page := 1; ; page++ {
		document, err := jsontree.Parse(result.Response.Body)
		if err != nil {
			return &session.Refusal{Outcome: reply.Outcome{Verdict: reply.Refused, Message: fmt.Sprintf("page %d is not JSON: %v", page, err)}}
		}
		next, more := pager.Add(document)
		progress := text.Count(pager.Items, "item")
		if pager.Total >= 0 {
			progress += fmt.Sprintf(" of %d", pager.Total)
		}
		a.say("page %d (at most %d): %s", page, c.maxPages, progress)
		if gathered += len(result.Response.Body); more && gathered > maxGathered {
			pager.Stopped = "the pages have reached the cap of 256 MB"
		} else if more && page == c.maxPages {
			pager.Stopped = "the cap of " + text.Count(page, "page") + " is reached (--max-pages raises it)"
		}
		if pager.Stopped != "" {
			a.warn("the result may be incomplete: " + pager.Stopped)
		}
		if !more || pager.Stopped != "" {
			return a.printReply(append(pager.Document().JSON(), '\n'), c)
		}
		if p.Draft, err = params.Apply(p.Draft, []params.Arg{next}, p.action); err != nil {
			return err
		}
		p.Options.Nonce = 0
		if result = a.sendWithRetry(ctx, p, c); result.Failure() != nil {
			a.warn(fmt.Sprintf("page %d failed, so the %s before it are not printed", page+1, text.Count(pager.Items, "item")))
			return a.conclude(result, c)
		}
	}
}
