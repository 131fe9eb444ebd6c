// Command sdk is the least program that makes a call with Tencent's Go SDK. It is
// the peer of `tcsig call`, and takes the HOST:PORT of a plain HTTP server.
package main

import (
	"log"
	"os"

	"github.com/tencentcloud/tencentcloud-sdk-go/tencentcloud/common"
	tchttp "github.com/tencentcloud/tencentcloud-sdk-go/tencentcloud/common/http"
	"github.com/tencentcloud/tencentcloud-sdk-go/tencentcloud/common/profile"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: sdk HOST:PORT")
	}
	p := profile.NewClientProfile()
	p.HttpProfile.Endpoint, p.HttpProfile.Scheme = os.Args[1], "HTTP"
	keys := common.NewCredential(os.Getenv("TENCENTCLOUD_SECRET_ID"), os.Getenv("TENCENTCLOUD_SECRET_KEY"))
	request, response := tchttp.NewCommonRequest("cvm", "2017-03-12", "DescribeInstances"), tchttp.NewCommonResponse()
	err := request.SetActionParameters(`{"Limit":5,"Filters":[{"Name":"zone","Values":["100"]}]}`)
	if err == nil {
		err = common.NewCommonClient(keys, "ap-guangzhou", p).Send(request, response)
	}
	if err == nil {
		_, err = os.Stdout.Write(response.GetBody())
	}
	if err != nil {
		log.Fatal(err)
	}
}
