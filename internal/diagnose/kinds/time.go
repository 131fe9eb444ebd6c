package kinds

import (
	"fmt"
	"strconv"
	"time"

	"github.com/tcsig/tcsig/internal/diagnose/report"
	"github.com/tcsig/tcsig/internal/diagnose/search"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/signing"
)

// ObserveTimestamp checks the form of the timestamp.
func ObserveTimestamp(s *search.Subject) {
	const fix = "use whole Unix seconds, the same value in the signature and in the request"
	stamp := s.Claim.Timestamp
	switch at, unit, ok := s.SignedAt(); {
	case stamp == "":
		s.Add(report.Observation(report.CodeTimestamp, "the request has no timestamp", fix).Spoiling())
	case unit != "":
		s.Add(report.Observation(report.CodeTimestamp, "the timestamp "+report.Quoted(stamp)+" is in "+unit, fix).ProvenByMatch())
	case !ok || stamp != strconv.FormatInt(at.Unix(), 10):
		s.Add(report.Observation(report.CodeTimestamp, "the timestamp "+report.Quoted(stamp)+" is not a whole number of seconds", fix).ProvenByMatch())
	}
}

// ObserveClock reports whether the timestamp is too far from now.
func ObserveClock(s *search.Subject, now time.Time) bool {
	at, _, ok := s.SignedAt()
	limit := signing.LimitsOf(s.Claim.Scheme, s.Req.Method).Skew
	skew := at.Sub(now.Truncate(time.Second))
	if !ok || now.IsZero() || skew.Abs() <= limit {
		return false
	}
	message := fmt.Sprintf("the timestamp is %s the server's time, and the limit is %d s", text.Skew(skew), int(limit.Seconds()))
	if hours := skew.Abs().Round(time.Hour); hours > 0 && hours <= 14*time.Hour && (skew.Abs()-hours).Abs() < time.Minute {
		message += "; whole hours suggest local time taken for UTC"
	}
	s.Add(report.Observation(report.CodeClock, message, FixClock))
	return true
}

// Timestamps is the mistake of signing another time than is sent.
func Timestamps[In any](s *search.Subject, set func(*search.Attempt[In], string)) search.Mistake[In] {
	f := search.Field[In]{Name: "the timestamp", Right: s.Claim.Timestamp, Set: set}
	return search.Mistake[In]{Code: report.CodeTimestamp, List: func(add *search.Ways[In]) { wrongTimestamps(s, add, f) },
		Fix: "read the clock once, in whole Unix seconds, and use that value both to sign and to send"}
}

func wrongTimestamps[In any](s *search.Subject, add *search.Ways[In], f search.Field[In]) {
	at, _, ok := s.SignedAt()
	if !ok {
		return
	}
	shift := func(t search.Tier, seconds ...int64) {
		for _, by := range seconds {
			add.Values(t, f, strconv.FormatInt(at.Unix()+by, 10))
		}
	}
	shift(search.Common, 0, -1, 1)
	shift(search.Rare, -2, 2, -3, 3, -4, -5, -8*3600, 8*3600)
	seconds := strconv.FormatInt(at.Unix(), 10)
	add.Values(search.Rare, f, seconds+"000", seconds+".0", "", at.UTC().Format(time.DateOnly))
	add.Values(search.Alone, f, at.UTC().Format(time.RFC3339), at.UTC().Format("20060102T150405Z"), "1551113065", "1465185768", "1539084154")
	if s.Opts.Quick {
		return
	}
	for by := int64(4); by <= 300; by++ { // a retry that kept its old signature
		shift(search.Alone, -by, by)
	}
	for hours := int64(1); hours <= 14; hours++ {
		shift(search.Alone, -hours*3600, hours*3600)
	}
	for milli := range 1000 {
		add.Values(search.Alone, f, fmt.Sprintf("%s%03d", seconds, milli))
	}
}
