package paint

import (
	"strings"
	"testing"
)

func TestChineseIsWrappedAnywhereButInAWordOrBeforeAMark(t *testing.T) {
	for prose, want := range map[string]string{
		"按 K 手动输入密钥再试":       "按 K 手动输|入密钥再试",
		"签名没有变化，请重试":         "签名没有变|化，请重试",
		"参与签名的（请求头）":         "参与签名的|（请求头）",
		"请检查：SecretKey 吧":    "请检查：|SecretKey 吧",
		"wrap between words": "wrap between|words",
	} {
		var rows []string
		for _, row := range Wrap(prose, 12, Plain) {
			rows = append(rows, row[0].Text)
		}
		if got := strings.Join(rows, "|"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
