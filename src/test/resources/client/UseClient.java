import java.util.List;
import org.openapitools.client.ApiClient;
import org.openapitools.client.api.JobsApi;
import org.openapitools.client.api.ResultsApi;
import org.openapitools.client.model.Agent;
import org.openapitools.client.model.Cost;
import org.openapitools.client.model.Job;
import org.openapitools.client.model.JobRequest;
import org.openapitools.client.model.Point;

/** What a user of a generated client would write. */
public class UseClient {
    public static void main(String[] args) throws Exception {
        ApiClient service = new ApiClient();
        service.updateBaseUri(args[0]);
        Cost curve = new Cost()
                .type(Cost.TypeEnum.PIECEWISE_LINEAR)
                .points(List.of(
                        new Point().x(0.0).cost(0.0), new Point().x(10.0).cost(80.0)));
        JobRequest request = new JobRequest()
                .total(9.0)
                .addAgentsItem(new Agent().id("smooth").cost(new Cost().a(1.0)))
                .addAgentsItem(new Agent().id("flat").min(0.0).max(10.0).cost(curve));

        Job job = new JobsApi(service).submitJob(request, 60.0, null, null);

        new ResultsApi(service)
                .getResult(job.getId(), null, null, null)
                .getAgents()
                .forEach(share -> System.out.println(share.getId() + " " + Math.round(share.getAllocation())));
    }
}
