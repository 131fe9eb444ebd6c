package diagnose

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/tcsig/tcsig/model"
)

func scopeMistakes() []mistake {
	return []mistake{
		{code: codeTimestamp, list: wrongTimestamps,
			fix: "read the clock once, in whole Unix seconds, and use that value both to sign and to send"},
		{code: codeDate, only: tc3Family, affects: theText | theKey, list: wrongDates,
			fix: "derive the date once, from the timestamp, in UTC, and use it in the key chain, the string to sign and Authorization"},
		{code: codeService, only: tc3Family, affects: theText | theKey, list: wrongServices,
			fix: "use the host's service in the key chain, the string to sign and Authorization"},
	}
}

func wrongTimestamps(s *subject, add *ways) {
	at, _, ok := s.signedAt()
	if !ok {
		return
	}
	f := field{"the timestamp", s.claim.Timestamp, func(a *attempt, value string) { a.tc3.Timestamp = value }}
	if s.v1 != nil {
		f.set = setParam("Timestamp")
	}
	shift := func(t tier, seconds ...int64) {
		for _, by := range seconds {
			add.values(t, f, strconv.FormatInt(at.Unix()+by, 10))
		}
	}
	shift(common, 0, -1, 1)
	shift(rare, -2, 2, -3, 3, -4, -5, -8*3600, 8*3600)
	seconds := strconv.FormatInt(at.Unix(), 10)
	add.values(rare, f, seconds+"000", seconds+".0", "", at.UTC().Format(time.DateOnly))
	add.values(alone, f, at.UTC().Format(time.RFC3339), at.UTC().Format("20060102T150405Z"), "1551113065", "1465185768", "1539084154")
	if s.opts.Quick {
		return
	}
	for by := int64(4); by <= 300; by++ { // a retry that kept its old signature
		shift(alone, -by, by)
	}
	for hours := int64(1); hours <= 14; hours++ {
		shift(alone, -hours*3600, hours*3600)
	}
	for milli := range 1000 {
		add.values(alone, f, fmt.Sprintf("%s%03d", seconds, milli))
	}
}

// scopePart adds the ways in which a part of the scope is not what Authorization says.
func scopePart(add *ways, t tier, name, claimed string, inText, inKey func(*attempt, string), values ...string) {
	for _, value := range values {
		if value == claimed || !add.isNew(value) {
			continue
		}
		for i, where := range [...]string{"the key chain and the string to sign", "the key chain", "the string to sign"} {
			v := add.way(max(t, tier(i/2)), fmt.Sprintf("the %s is %s in %s, but %s in Authorization", name, quoted(value), where, quoted(claimed)), func(a *attempt) {
				if i != 1 {
					inText(a, value)
				}
				if i != 2 {
					inKey(a, value)
				}
			})
			v.show = func() (string, string) { return value, claimed }
			if v.affects = [...]part{theText | theKey, theKey, theText}[i]; i == 1 {
				v.step = model.StepSigningKey
			}
		}
	}
}

func wrongDates(s *subject, add *ways) {
	at, _, ok := s.signedAt()
	if !ok {
		return
	}
	at = at.UTC()
	try := func(t tier, dates ...string) {
		scopePart(add, t, "date", s.tc3.Date, func(a *attempt, v string) { a.tc3.Date = v }, func(a *attempt, v string) { a.keyDate = v }, dates...)
	}
	day := func(offset time.Duration) string { return at.Add(offset).Format(time.DateOnly) }
	try(common, day(0), day(14*time.Hour), day(-12*time.Hour))
	try(rare, day(24*time.Hour), day(-24*time.Hour), at.Format("20060102"), s.claim.Timestamp)
	try(alone, "", "2019-02-25", at.Format("2006/01/02"), at.Format("2006-1-2"), at.Format(time.RFC3339),
		time.UnixMilli(at.Unix()).UTC().Format(time.DateOnly), day(0)+"\n")
}

func wrongServices(s *subject, add *ways) {
	try := func(t tier, services ...string) {
		scopePart(add, t, "service", s.tc3.Service, func(a *attempt, v string) { a.tc3.Service = v }, func(a *attempt, v string) { a.keyService = v }, services...)
	}
	host := model.Hostname(s.req.Host())
	label, _, _ := strings.Cut(host, ".")
	try(common, label, "cvm")
	try(rare, "tcb", host, strings.ToUpper(s.tc3.Service))
	try(alone, "", s.claim.Action, s.claim.Region, strings.ToLower(s.tc3.Service), "undefined", "service")
}
