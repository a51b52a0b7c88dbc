//! Rendering in a task: into an `AsyncWrite`, and as a stream of chunks.

use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll};

use futures_core::Stream;
use tokio::io::{AsyncWrite, AsyncWriteExt};

use super::job::Job;
use super::{Handler, RenderOptions, State, write_error};
use crate::{Protocol, Result};

/// Steps before other tasks get a turn. A reader that is always ready would otherwise never give them one.
const STEPS_PER_TURN: u32 = 32;

/// The chunks of a page, each rendered when it is asked for. It borrows nothing, and dropping it stops the render.
pub struct ChunkStream {
    /// `None` after the end, or a failure.
    job: Option<Job>,
    chunk_bytes: usize,
    steps: u32,
}

impl Handler {
    /// Gives a page as a stream, such as the body of an axum response: `Body::from_stream(chunks)`.
    ///
    /// The first chunk is rendered at once, so that an early failure can still decide the status.
    pub fn stream(
        &self,
        protocol: &Protocol,
        state: &(impl State + ?Sized),
        options: &RenderOptions,
    ) -> Result<ChunkStream> {
        let mut job = self.page(protocol, state, options)?;
        job.fill(options.chunk_bytes())?;
        Ok(ChunkStream { job: Some(job), chunk_bytes: options.chunk_bytes(), steps: 0 })
    }

    /// The same as [`Self::handle`], into an `AsyncWrite`. The next chunk is rendered once the last is written.
    ///
    /// ```
    /// # use webui_core::*;
    /// # let protocol = compile(Files::new().add_text("index.html", "<p>Hi</p>"), &CompileOptions::default())?.protocol;
    /// # tokio::runtime::Builder::new_current_thread().build()?.block_on(async {
    /// let mut page = Vec::new();
    /// Handler::new().handle_async(&protocol, &(), &RenderOptions::default(), &mut page).await?;
    /// assert_eq!(page, b"<p>Hi</p>");
    /// # Ok::<(), Error>(())
    /// # })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub async fn handle_async(
        &self,
        protocol: &Protocol,
        state: &(impl State + ?Sized),
        options: &RenderOptions,
        writer: &mut (impl AsyncWrite + Unpin + ?Sized),
    ) -> Result<()> {
        let mut chunks = self.stream(protocol, state, options)?;
        while let Some(chunk) = poll_fn(|context| Pin::new(&mut chunks).poll_next(context)).await {
            writer.write_all(&chunk?).await.map_err(write_error)?;
        }
        writer.flush().await.map_err(write_error)
    }
}

impl Stream for ChunkStream {
    type Item = Result<Vec<u8>>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let Self { job: slot, chunk_bytes, steps } = self.get_mut();
        let Some(job) = slot else { return Poll::Ready(None) };
        while !job.has(*chunk_bytes) {
            *steps = (*steps + 1) % STEPS_PER_TURN;
            if *steps == 0 {
                context.waker().wake_by_ref();
                return Poll::Pending;
            }
            if let Err(error) = job.step(*chunk_bytes) {
                *slot = None;
                return Poll::Ready(Some(Err(error)));
            }
        }
        let chunk = job.take(*chunk_bytes, <[u8]>::to_vec);
        if chunk.is_none() {
            *slot = None;
        }
        Poll::Ready(chunk.map(Ok))
    }
}

impl fmt::Debug for ChunkStream {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("ChunkStream").finish_non_exhaustive()
    }
}
