#include "core/platform/HostLookup.h"

#include <array>
#include <mutex>
#include <netdb.h>
#include <thread>

namespace cordage {
namespace {

constexpr std::size_t mostNamesAtOnce = 256;

HostLookup::Answer askResolver(const std::string& host, int flags) {
    addrinfo wanted{};
    wanted.ai_flags = flags | AI_NUMERICSERV;
    wanted.ai_socktype = SOCK_STREAM;
    addrinfo* first = nullptr;
    const int status = getaddrinfo(host.empty() ? nullptr : host.c_str(), "0", &wanted, &first);
    const std::unique_ptr<addrinfo, void (*)(addrinfo*)> found(status == 0 ? first : nullptr, freeaddrinfo);
    HostLookup::Answer answer{{}, status == EAI_AGAIN};
    std::array<char, NI_MAXHOST> text{};
    for (const int family : {AF_INET, AF_INET6})
        for (const addrinfo* entry = found.get(); entry != nullptr; entry = entry->ai_next)
            if (entry->ai_family == family && getnameinfo(entry->ai_addr, entry->ai_addrlen, text.data(), text.size(),
                                                          nullptr, 0, NI_NUMERICHOST) == 0)
                answer.addresses.emplace_back(text.data());
    return answer;
}

} // namespace

struct HostLookup::ReturnPath {
    std::mutex mutex;
    /// Empty once the HostLookup has gone.
    Post post;
};

HostLookup::HostLookup(Post post) : returnPath_(std::make_shared<ReturnPath>()) {
    returnPath_->post = std::move(post);
}

HostLookup::~HostLookup() {
    const std::scoped_lock lock(returnPath_->mutex);
    returnPath_->post = {};
}

void HostLookup::find(const std::string& host, Handler handler) {
    if (const Answer numbers = askResolver(host, AI_NUMERICHOST); !numbers.addresses.empty())
        return handler(numbers);
    std::vector<Handler>& handlers = waiting_[host];
    handlers.push_back(std::move(handler));
    if (handlers.size() > 1)
        return;
    const Answer tooBusy{{}, true};
    if (waiting_.size() > mostNamesAtOnce)
        return deliver(host, tooBusy);
    try {
        std::thread([this, host, path = returnPath_] {
            const Answer answer = askResolver(host, 0);
            const std::scoped_lock lock(path->mutex);
            if (path->post)
                path->post([this, host, answer] { deliver(host, answer); });
        }).detach();
    } catch (const std::system_error&) {
        deliver(host, tooBusy);
    }
}

void HostLookup::deliver(const std::string& host, const Answer& answer) {
    const auto entry = waiting_.extract(host);
    for (const Handler& handler : entry.mapped())
        handler(answer);
}

} // namespace cordage
