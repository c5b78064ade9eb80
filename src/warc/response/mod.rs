//! Extracts the page from a valid record, or reports why there is none.

mod chunks;
mod codings;
mod headers;
mod http;
mod sniff;

use std::mem;

use encoding_rs::{Encoding, UTF_8};
use url::Url;

use self::{codings::DecodedBody, headers::Headers};
use super::{
    entry::{ArchivedPage, OtherKind, Record, SkipKind},
    options::ArchiveOptions,
    parser::RawRecord,
    records::{RecordHeader, RecordKind},
};
use crate::{
    html::signature::Signature,
    page::{Page, PageParts, PageReader, robots},
    tokenizer::{
        encoding::ContentType,
        error::{Error, ErrorKind},
        options::Options,
    },
};

/// Why a record produces no page.
pub(super) enum NoPage {
    Other(OtherKind),
    Skipped(SkipKind, String),
}

/// What one thread keeps from one page to the next, in order to reuse its allocations.
#[derive(Default)]
pub(super) struct PageBuffers {
    reader: Option<Box<PageReader>>,
    /// An earlier page that is no longer in use, or an empty one.
    pub(super) spare: Page,
}

impl PageBuffers {
    fn read(
        &mut self,
        body: &[u8],
        options: Options,
        url: Option<Url>,
        parts: &PageParts,
    ) -> Result<Page, Error> {
        let reader = match &mut self.reader {
            Some(reader) => {
                reader.reset(options, url);
                reader
            }
            none => none.insert(Box::new(PageReader::with_parts(options, url, parts))),
        };
        // `finish_into` returns the same error, and also frees the page's large buffers.
        _ = reader.feed(body);
        reader.finish_into(&mut self.spare).map(|()| mem::take(&mut self.spare))
    }
}

/// Returns the page in a record, and the size of its decoded body.
pub(super) fn read(
    record: &RawRecord<'_>,
    options: &ArchiveOptions,
    buffers: &mut PageBuffers,
) -> Result<(ArchivedPage, usize), NoPage> {
    let (record_header, max_size) = (&*record.header, options.max_size);
    let (headers, stored_body) = payload(record_header, &record.block)?;
    let is_html = [&headers.content_type, &record_header.identified_type]
        .into_iter()
        .find_map(|header| sniff::is_html_type(header));
    if is_html == Some(false) {
        return Err(NoPage::Other(OtherKind::MediaType));
    }
    let too_large =
        || NoPage::Skipped(SkipKind::TooLarge, format!("its body has more than {max_size} bytes"));
    if !record.is_complete {
        return Err(too_large());
    }
    let body =
        codings::decode_body(stored_body, &headers.codings, max_size).map_err(
            |error| match error {
                codings::BodyError::TooLarge => too_large(),
                codings::BodyError::Damaged(reason) => NoPage::Skipped(SkipKind::Damaged, reason),
            },
        )?;
    if let Some(signature) = Signature::of(&body.bytes) {
        return Err(NoPage::Skipped(SkipKind::NotHtml, format!("it is {signature}")));
    }
    if is_html.is_none() && !sniff::is_html(&body.bytes) {
        return Err(NoPage::Other(OtherKind::MediaType));
    }
    let truncation = truncation(record_header, &headers, stored_body, &body);
    let pairs = options.headers.then(|| headers.pairs());
    let mut page = read_page(record_header, headers, &body, options, buffers)?;
    page.notices.extend(truncation.map(|reason| format!("the body is truncated: {reason}")));
    let record = Record { truncated: truncation.is_some(), ..record_header.record.clone() };
    let html = options.html.then(|| decode_text(&body.bytes, &page.encoding));
    Ok((ArchivedPage { page, record, headers: pairs, html }, body.bytes.len()))
}

/// Decodes `body` in the `encoding` that its page was read in, without any BOM.
fn decode_text(body: &[u8], encoding: &str) -> String {
    let encoding = Encoding::for_label(encoding.as_bytes()).unwrap_or(UTF_8);
    encoding.decode_with_bom_removal(body).0.into_owned()
}

/// Returns the evidence that the record has only the first part of its page, if there is any.
fn truncation(
    header: &RecordHeader,
    headers: &Headers<'_>,
    stored_body: &[u8],
    body: &DecodedBody<'_>,
) -> Option<&'static str> {
    let declared_length = headers.content_length.max(headers.whole_range_length);
    let stored_length = (stored_body.len() + header.surplus_line_ends) as u64;
    let is_short = declared_length.is_some_and(|length| stored_length < length);
    if header.record.truncated || headers.is_marked_truncated {
        Some("its record has only the first part")
    } else if body.is_truncated {
        Some("its coding ends early")
    } else if is_short && (!body.has_coding || stored_body.is_empty()) {
        Some("it is shorter than its headers say")
    } else {
        None
    }
}

/// Returns the headers and the stored body of a successful response, or of a bare file.
fn payload<'a>(header: &RecordHeader, block: &'a [u8]) -> Result<(Headers<'a>, &'a [u8]), NoPage> {
    let block_type = ContentType::from_header(&header.content_type);
    let is_http = match header.kind {
        RecordKind::Other(kind) => return Err(NoPage::Other(kind)),
        _ if block_type.is("application/http") => true,
        RecordKind::Resource => false,
        RecordKind::Response | RecordKind::Untyped => http::is_response(block),
    };
    if !is_http {
        return Ok((
            Headers { content_type: header.content_type.clone(), ..Headers::default() },
            block,
        ));
    }
    match http::parse(block) {
        Ok(response) if response.is_success => Ok((response.headers, response.body)),
        Ok(_) => Err(NoPage::Other(OtherKind::Status)),
        Err(http::HttpError::NoStatus) => {
            Err(NoPage::Skipped(SkipKind::Damaged, "it has no HTTP status".into()))
        }
        Err(http::HttpError::HeadersTooLong) => {
            Err(NoPage::Skipped(SkipKind::TooLarge, "its headers take more than 1 MiB".into()))
        }
    }
}

fn read_page(
    header: &RecordHeader,
    headers: Headers<'_>,
    body: &DecodedBody<'_>,
    settings: &ArchiveOptions,
    buffers: &mut PageBuffers,
) -> Result<Page, NoPage> {
    let mut options = settings.options.clone();
    if !options.has_content_type {
        options = options.content_type(&headers.content_type);
    }
    let own = || Url::parse(header.record.uri.as_deref()?).ok();
    let url = settings.url.clone().or_else(own);
    let mut page = buffers.read(&body.bytes, options, url, &settings.parts).map_err(|error| {
        let is_large = error.kind() == ErrorKind::SizeLimit;
        let kind = if is_large { SkipKind::TooLarge } else { SkipKind::RefusedEncoding };
        NoPage::Skipped(kind, error.to_string())
    })?;
    #[cfg(feature = "article")]
    if let Some(article) = page.article.as_mut().filter(|article| article.language.is_none()) {
        article.language = headers.language.as_deref().and_then(crate::article::language_tag);
    }
    if settings.parts.metadata {
        add_headers(&mut page, headers);
    }
    let notices = [
        (
            page.url.is_none(),
            "its record has no valid address, so relative links may stay as written",
        ),
        (body.has_broken_chunks, "the size of a chunk is wrong, so the rest is read as it is"),
        (body.is_unverified, "the checksum of the compressed body is wrong or missing"),
    ];
    page.notices.extend(notices.iter().filter(|notice| notice.0).map(|notice| notice.1.into()));
    Ok(page)
}

fn add_headers(page: &mut Page, headers: Headers<'_>) {
    page.language = page.language.take().or(headers.language);
    // The rules after a name, as in `googlebot: noindex`, apply only to that robot. They are
    // omitted, like the rules of a META tag with that name.
    let is_name = |rule: &str| {
        rule.contains(':') && !rule.starts_with("max-") && !rule.starts_with("unavailable_after")
    };
    for list in &headers.robots {
        for rule in robots::parse_rules(&list.replace(" :", ":"))
            .into_iter()
            .take_while(|rule| !is_name(rule))
        {
            if robots::should_add(&rule, &page.robots) {
                page.robots.push(rule);
            }
        }
    }
}
