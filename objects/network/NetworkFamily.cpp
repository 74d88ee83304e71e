#include "objects/network/NetworkFamily.h"

#include "core/io/network/Fudi.h"
#include "core/message/AtomBuffer.h"
#include "objects/Families.h"
#include "objects/list/ListAllowance.h"

namespace cordage::objects {

void addNetwork(Registry& registry) {
    registry.beginFamily("network");
    addSockets(registry);
    addPackets(registry);
}

std::string bytesOf(AtomSpan numbers) {
    std::string bytes;
    for (const Atom& number : numbers)
        bytes += static_cast<char>(toInt(number.number()));
    return bytes;
}

void sendBytes(Outlet& outlet, std::string_view bytes) {
    const ListAllowance allowance(outlet.owner(), bytes.size());
    if (!allowance.granted())
        return;
    AtomBuffer numbers;
    for (const char byte : bytes)
        numbers.append(Atom(static_cast<unsigned char>(byte)));
    outlet.sendList(numbers);
}

void sendFudi(Outlet& outlet, std::string_view text) {
    const FudiMessages parsed = parseFudi(text);
    if (parsed.hadDollar)
        outlet.owner().error("a message with a dollar variable in it was left out");
    for (const Atoms& message : parsed.messages)
        outlet.send(Message::from(message));
}

} // namespace cordage::objects
