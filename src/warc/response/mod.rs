//! From a sound record to its page, or to the reason why it has none.

mod chunks;
mod codings;
mod http;
mod sniff;

use url::Url;

use self::{codings::Body, http::Headers};
use super::{
    entry::{ArchivedPage, OtherKind, SkipKind},
    options::ArchiveOptions,
    parser::Stored,
    records::{Head, Kind},
};
use crate::{
    html::signature::Signature,
    page::{Page, PageReader, robots},
    tokenizer::{encoding::ContentType, error::ErrorKind},
};

/// Why a record gives no page.
pub(super) enum NoPage {
    Other(OtherKind),
    Skipped(SkipKind, String),
}

/// The page in a record, and the size of its body.
pub(super) fn read(
    stored: &Stored<'_>,
    options: &ArchiveOptions,
) -> Result<(ArchivedPage, usize), NoPage> {
    let (head, max_size) = (&*stored.head, options.max_size);
    let (headers, stored_body) = payload(head, &stored.block)?;
    let is_html = [&headers.content_type, &head.identified_type]
        .into_iter()
        .find_map(|header| sniff::names_html(header));
    if is_html == Some(false) {
        return Err(NoPage::Other(OtherKind::MediaType));
    }
    let too_large =
        || NoPage::Skipped(SkipKind::TooLarge, format!("its body has more than {max_size} bytes"));
    if !stored.is_whole {
        return Err(too_large());
    }
    let body =
        codings::undo(stored_body, &headers.codings, max_size).map_err(|fault| match fault {
            codings::Fault::TooLarge => too_large(),
            codings::Fault::Damaged(reason) => NoPage::Skipped(SkipKind::Damaged, reason),
        })?;
    if let Some(signature) = Signature::of(&body.bytes) {
        return Err(NoPage::Skipped(SkipKind::NotHtml, format!("it is {signature}")));
    }
    if is_html.is_none() && !sniff::is_html(&body.bytes) {
        return Err(NoPage::Other(OtherKind::MediaType));
    }
    Ok((page(head, headers, &body, options)?, body.bytes.len()))
}

/// The headers and the stored body of a response with the status 200, or of a bare file.
fn payload<'a>(head: &Head, block: &'a [u8]) -> Result<(Headers, &'a [u8]), NoPage> {
    let block_type = ContentType::from_header(&head.content_type);
    let is_http = match head.kind {
        Kind::Other(kind) => return Err(NoPage::Other(kind)),
        _ if block_type.is("application/http") => true,
        Kind::Resource => false,
        Kind::Response | Kind::Either => http::is_response(block),
    };
    if !is_http {
        return Ok((
            Headers { content_type: head.content_type.clone(), ..Headers::default() },
            block,
        ));
    }
    match http::parse(block) {
        Ok(response) if response.status == 200 => Ok((response.headers, response.body)),
        Ok(_) => Err(NoPage::Other(OtherKind::Status)),
        Err(http::Fault::NoStatus) => {
            Err(NoPage::Skipped(SkipKind::Damaged, "it has no HTTP status".into()))
        }
        Err(http::Fault::LongHead) => {
            Err(NoPage::Skipped(SkipKind::TooLarge, "its headers take more than 1 MiB".into()))
        }
    }
}

fn page(
    head: &Head,
    headers: Headers,
    body: &Body<'_>,
    settings: &ArchiveOptions,
) -> Result<ArchivedPage, NoPage> {
    let mut options = settings.options.clone();
    if !options.has_content_type {
        options = options.content_type(&headers.content_type);
    }
    let own = || Url::parse(head.record.uri.as_deref()?).ok();
    let address = settings.address.clone().or_else(own);
    let reader = PageReader::with_parts(options, address, &settings.parts);
    let mut page = reader.read(&body.bytes).map_err(|error| {
        let is_large = error.kind() == ErrorKind::SizeLimit;
        let kind = if is_large { SkipKind::TooLarge } else { SkipKind::RefusedEncoding };
        NoPage::Skipped(kind, error.to_string())
    })?;
    if settings.parts.metadata {
        add_headers(&mut page, headers);
    }
    let mut record = head.record.clone();
    let notices = [
        (
            page.url.is_none(),
            "its record has no valid address, so relative links may stay as written",
        ),
        (record.truncated, "the body is truncated: its record has only the first part"),
        (body.is_cut && !record.truncated, "the body is truncated: its coding ends early"),
        (body.has_broken_chunks, "the size of a chunk is wrong, so the rest is read as it is"),
    ];
    page.notices.extend(notices.iter().filter(|notice| notice.0).map(|notice| notice.1.into()));
    record.truncated |= body.is_cut;
    Ok(ArchivedPage { page, record })
}

fn add_headers(page: &mut Page, headers: Headers) {
    page.language = page.language.take().or(headers.language);
    // The rules after a name, as in `googlebot: noindex`, are for that robot alone. They are left out,
    // as those of a META with its name are.
    let is_name = |rule: &str| {
        rule.contains(':') && !rule.starts_with("max-") && !rule.starts_with("unavailable_after")
    };
    for list in &headers.robots {
        for rule in robots::parse_rules(&list.replace(" :", ":"))
            .into_iter()
            .take_while(|rule| !is_name(rule))
        {
            if robots::is_new(&rule, &page.robots) {
                page.robots.push(rule);
            }
        }
    }
}
