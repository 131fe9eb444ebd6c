package catalog

// Region is a region's code and its city.
type Region struct{ Code, City string }

// Regions returns the public regions. Any other code can still be typed.
func Regions() []Region {
	return []Region{
		{"ap-guangzhou", "Guangzhou 广州"}, {"ap-shanghai", "Shanghai 上海"}, {"ap-nanjing", "Nanjing 南京"},
		{"ap-beijing", "Beijing 北京"}, {"ap-chengdu", "Chengdu 成都"}, {"ap-chongqing", "Chongqing 重庆"},
		{"ap-hongkong", "Hong Kong 香港"}, {"ap-singapore", "Singapore 新加坡"}, {"ap-jakarta", "Jakarta 雅加达"},
		{"ap-seoul", "Seoul 首尔"}, {"ap-tokyo", "Tokyo 东京"}, {"ap-bangkok", "Bangkok 曼谷"},
		{"na-siliconvalley", "Silicon Valley 硅谷"}, {"na-ashburn", "Virginia 弗吉尼亚"}, {"sa-saopaulo", "São Paulo 圣保罗"},
		{"eu-frankfurt", "Frankfurt 法兰克福"}, {"ap-shanghai-fsi", "Shanghai Finance 上海金融"},
		{"ap-shenzhen-fsi", "Shenzhen Finance 深圳金融"}, {"ap-beijing-fsi", "Beijing Finance 北京金融"},
	}
}
