package jsontree

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/big"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/jmespath/go-jmespath"

	"github.com/tcsig/tcsig/model"
)

// CheckFilter reports whether expression is JMESPath.
func CheckFilter(expression string) (err error) {
	defer recoverFilter(&err)
	if _, err := jmespath.Compile(expression); err != nil {
		return badFilter(err)
	}
	return nil
}

// Filter applies a JMESPath expression. Objects keep their key order, and
// integers too long for a float keep their digits.
func (n *Node) Filter(expression string) (result *Node, err error) {
	defer recoverFilter(&err)
	b := bridge{expression: expression, objects: map[unsafe.Pointer]*Node{}, floats: map[string]float64{}, digits: map[float64]string{}}
	literal := regexp.MustCompile("`-?[0-9]{16,}`")
	long := longIntegers(n, nil)
	for _, match := range literal.FindAllString(expression, -1) {
		long = append(long, strings.Trim(match, "`"))
	}
	b.standIn(long)
	expression = literal.ReplaceAllStringFunc(expression, func(match string) string {
		return "`" + strconv.FormatFloat(b.floats[strings.Trim(match, "`")], 'g', -1, 64) + "`"
	})
	found, err := jmespath.Search(expression, b.value(n))
	if err != nil {
		return nil, badFilter(err)
	}
	return b.node(found), nil
}

func badFilter(cause error) error {
	return model.Problemf("bad filter: %w", cause).WithHint("a filter is JMESPath, such as InstanceSet[].InstanceId")
}

// recoverFilter turns the library's panics on odd expressions into errors.
func recoverFilter(err *error) {
	if cause := recover(); cause != nil {
		*err = badFilter(fmt.Errorf("%v", cause))
	}
}

// bridge carries a tree into the maps and floats that the JMESPath library
// needs, and remembers enough to carry the result back.
type bridge struct {
	expression string
	objects    map[unsafe.Pointer]*Node // by the identity of the map made for each
	floats     map[string]float64
	digits     map[float64]string
}

func longIntegers(n *Node, found []string) []string {
	if n.Kind == Number && len(n.Raw) >= 16 && !strings.ContainsAny(n.Raw, ".eE") {
		found = append(found, n.Raw)
	}
	for _, child := range n.Children {
		found = longIntegers(child, found)
	}
	return found
}

// standIn gives each long integer a float of its own, in the same order, so
// that comparing and sorting stay exact.
func (b *bridge) standIn(long []string) {
	exact := func(digits string) *big.Int {
		n, _ := new(big.Int).SetString(digits, 10)
		return n
	}
	slices.SortFunc(long, func(x, y string) int { return exact(x).Cmp(exact(y)) })
	previous := math.Inf(-1)
	for _, digits := range slices.Compact(long) {
		nearest, _ := strconv.ParseFloat(digits, 64)
		previous = max(nearest, math.Nextafter(previous, math.Inf(1)))
		b.floats[digits], b.digits[previous] = previous, digits
	}
}

func (b *bridge) value(n *Node) any {
	switch n.Kind {
	case Object:
		members := make(map[string]any, len(n.Children))
		for _, child := range n.Children {
			members[child.Key] = b.value(child)
		}
		b.objects[reflect.ValueOf(members).UnsafePointer()] = n
		return members
	case Array:
		items := make([]any, len(n.Children))
		for i, child := range n.Children {
			items[i] = b.value(child)
		}
		return items
	case Number:
		if f, ok := b.floats[n.Raw]; ok {
			return f
		}
		f, _ := strconv.ParseFloat(n.Raw, 64)
		return f
	case String:
		return n.Text()
	case Boolean:
		return n.Raw == "true"
	}
	return nil
}

func (b *bridge) node(value any) *Node {
	switch value := value.(type) {
	case map[string]any:
		if original := b.objects[reflect.ValueOf(value).UnsafePointer()]; original != nil {
			copied := *original
			return &copied
		}
		// An object that the expression built has its keys in the order written there.
		keys := slices.Sorted(maps.Keys(value))
		slices.SortStableFunc(keys, func(x, y string) int { return b.keyOffset(x) - b.keyOffset(y) })
		n := &Node{Kind: Object}
		for _, key := range keys {
			n.Set(key, b.node(value[key]))
		}
		return n
	case []any:
		n := &Node{Kind: Array}
		for _, item := range value {
			n.Children = append(n.Children, b.node(item))
		}
		return n
	case string:
		return NewString(value)
	case float64:
		if digits, ok := b.digits[value]; ok {
			return &Node{Kind: Number, Raw: digits}
		}
	}
	raw, err := json.Marshal(value)
	if err != nil {
		return &Node{}
	}
	return &Node{Kind: KindOf(raw[0]), Raw: string(raw)}
}

func (b *bridge) keyOffset(key string) int {
	return max(strings.Index(b.expression, key+":"), strings.Index(b.expression, key+`":`), strings.Index(b.expression, key+" :"))
}
