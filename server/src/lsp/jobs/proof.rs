//! A run of a worker for the script that proves an answer. It leaves no result behind.

use tower_lsp_server::jsonrpc::Result;

use super::plan::Plan;
use crate::answer::Evaluator;
use crate::compute::probe::Probe;
use crate::compute::{Event, Operation};
use crate::limits::Stop;
use crate::lsp::Server;
use crate::lsp::results::sites::Target;
use crate::lsp::settings::LIMIT_SETTINGS;
use crate::lsp::transport::refusal;
use crate::worker::{Order, Worker};

impl Server {
    /// The worker ends when the request is cancelled.
    pub(in crate::lsp) async fn proof_script(
        &self,
        target: Target,
        operation: Operation,
    ) -> Result<String> {
        let evaluator = target.evaluator.unwrap_or_default();
        if evaluator == Evaluator::Singular && !self.may_start_singular() {
            return Err(refusal("Singular is not started in a workspace that is not trusted"));
        }
        let plan = self.at_site(target, move |server, view, site| {
            let mut request = Plan::new(view, site, operation, Some(evaluator)).request;
            if site.is_nested {
                let pass = server.known(view, site).shown_pass()?;
                request.probe = request.probe.map(|probe| Probe::OnePass(probe.into(), pass));
            }
            Some(request)
        });
        let mut request = plan.await?.ok_or_else(|| refusal("that pass has no result yet"))?;
        (request.extras.script, request.certify, request.use_cache) = (true, false, false);
        let _turn = self.turns.asked().await;
        let explain = |stop: Stop| refusal(stop.explain(LIMIT_SETTINGS));
        let limits = request.limits;
        let mut worker = Worker::start(&Order::Compute(request), limits).map_err(explain)?;
        while let Some(event) = worker.next().await.map_err(explain)? {
            match event {
                Event::Answer(answer) if answer.script.is_some() => {
                    return Ok(answer.script.unwrap_or_default());
                }
                Event::Failed(fault) => return Err(refusal(&fault.message)),
                _ => {}
            }
        }
        Err(refusal("the computation ended without a proof"))
    }
}
