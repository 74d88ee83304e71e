#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Name.h"
#include "core/engine/object/Scheduler.h"
#include "core/message/AtomBuffer.h"
#include "core/message/Text.h"
#include "objects/flow/Flow.h"

#include <algorithm>

namespace cordage::objects {
namespace {

bool isVariable(const Atom& atom) {
    return atom.kind() == Atom::Kind::Dollar || atom.kind() == Atom::Kind::DollarSymbol;
}

/// A message box's contents, cut at their commas and semicolons.
struct Script {
    /// One message, or the word after a semicolon that says where the following messages go.
    struct Clause {
        AtomSpan words;
        bool isDestination = false;
        bool hasVariables = false;
        /// The destination, if it is fixed.
        Name* name = nullptr;
    };

    Atoms atoms;
    std::vector<Clause> clauses{};
    bool isCut = false;

    void cut(const Object& box) {
        clauses.clear();
        bool wantsDestination = false;
        for (auto at = atoms.begin(); at != atoms.end();) {
            if (at->isSeparator()) {
                wantsDestination |= at++->kind() == Atom::Kind::Semicolon;
                continue;
            }
            const auto end = wantsDestination ? at + 1 : std::find_if(at, atoms.end(), std::mem_fn(&Atom::isSeparator));
            Name* name = wantsDestination && at->isSymbol() ? &nameIn(box, at->symbol()) : nullptr;
            clauses.push_back({{at, end}, wantsDestination, std::any_of(at, end, isVariable), name});
            wantsDestination = false;
            at = end;
        }
        isCut = true;
    }
};

class MessageBox : public Object {
public:
    explicit MessageBox(const Setup& setup)
        : Object(setup), script_(std::make_shared<Script>(Script{parseAtoms(box().text)})),
          dollarZero_(canvas().scope().pdDialect ? 0 : canvas().scope().instanceNumber) {}

    static Class declare() {
        return Declare<MessageBox>("#message",
                                   "Sends its text when clicked. A comma starts another message, a semicolon "
                                   "and a name send to that name, and $1, $2 ... stand for what came in.")
            .boxType(box_type::message)
            .hidden()
            .inlet("in", "Any message sends the contents, apart from those that edit them.")
            .on<&MessageBox::run>("anything", "Sends the contents, with these arguments as $1, $2 and so on.")
            .on("set words...", "Replaces the contents without sending them.",
                [](MessageBox& self, AtomSpan words) {
                    self.rewrite().clear();
                    self.append(words);
                })
            .on("add words...", "Appends the words and a semicolon.",
                [](MessageBox& self, AtomSpan words) {
                    self.append(words);
                    self.rewrite().push_back(Atom::semicolon());
                })
            .on<&MessageBox::append>("add2 words...", "Appends the words alone.")
            .on("addcomma", "Appends a comma.", [](MessageBox& self) { self.rewrite().push_back(Atom::comma()); })
            .on("addsemi", "Appends a semicolon.",
                [](MessageBox& self) { self.rewrite().push_back(Atom::semicolon()); })
            .on("adddollar number", "Appends a variable: 1 gives $1.",
                [](MessageBox& self, int number) { self.rewrite().push_back(Atom::dollar(std::max(number, 0))); })
            .on("adddollsym word", "Appends a word that begins with a variable: 1-left gives $1-left.",
                [](MessageBox& self, Symbol word) {
                    self.rewrite().push_back(Atom::dollarSymbol(Symbol('$' + word.string())));
                })
            .outlet("out", "The messages before the first semicolon.");
    }

    void gesture(const Message& message) override {
        const Atom zero;
        if (message.selector == "click")
            run({&zero, 1});
    }
    void save(Box& saved) override {
        if (publisher_.isSet())
            saved.text = text();
    }
    void propertyChanged(std::string_view name) override {
        if (name != "text" || publishing_)
            return;
        script_ = std::make_shared<Script>(Script{parseAtoms(box().text)});
        publisher_.unset();
    }

private:
    /// Patches use `set` as a fast store, so the document follows at a pace that suits the eye.
    static constexpr double publishingDelay = 30;

    void run(AtomSpan arguments) {
        const std::shared_ptr<Script> script = script_; // what is sent may edit the box
        if (!script->isCut)
            script->cut(*this);
        const Dollars dollars{dollarZero_, arguments};
        Name* destination = nullptr;
        bool skipping = false;
        for (const Script::Clause& clause : script->clauses) {
            if (clause.isDestination) {
                destination = findDestination(clause, dollars);
                skipping = destination == nullptr;
            } else if (!skipping && clause.hasVariables) {
                deliverExpanded(clause.words, dollars, destination);
            } else if (!skipping) {
                deliver(clause.words, destination);
            }
        }
    }

    Name* findDestination(const Script::Clause& clause, const Dollars& dollars) {
        Name* name = clause.name;
        if (name == nullptr) {
            const Atom word = dollars.expand(clause.words[0]);
            if (!word.isSymbol()) {
                error("{} follows a semicolon, but gives no name to send to", plainText(clause.words[0]));
                return nullptr;
            }
            name = &nameIn(*this, word.symbol());
        }
        if (name->hasSubscribers())
            return name;
        error("nothing receives the name '{}'", name->symbol().text());
        return nullptr;
    }

    Atom expand(const Atom& word, const Dollars& dollars) const {
        bool missing = false;
        const Atom value = dollars.expand(word, &missing);
        if (!missing)
            return value;
        error("the incoming message has no argument for {}", plainText(word));
        return word.kind() == Atom::Kind::DollarSymbol ? word.dollarPattern() : value;
    }

    void deliverExpanded(AtomSpan words, const Dollars& dollars, Name* destination) {
        AtomBuffer expanded;
        for (const Atom& word : words)
            expanded.append(isVariable(word) ? expand(word, dollars) : word);
        deliver(expanded, destination);
    }

    void deliver(AtomSpan words, Name* destination) {
        if (destination != nullptr)
            destination->send(Message::from(words));
        else if (words.size() == 1 && words[0].isNumber())
            outlet().send(words[0].number());
        else
            outlet().send(Message::from(words));
    }

    void append(AtomSpan words) {
        Atoms& atoms = rewrite();
        atoms.insert(atoms.end(), words.begin(), words.end());
    }

    Atoms& rewrite() {
        if (script_.use_count() > 1)
            script_ = std::make_shared<Script>(Script{script_->atoms});
        script_->isCut = false;
        if (!publisher_.isSet())
            publisher_.setAfter(publishingDelay);
        return script_->atoms;
    }

    std::string text() const { return formatAtoms(script_->atoms, Digits::All); }

    void publish() {
        Box changed = box();
        changed.text = text();
        if (changed.text == box().text)
            return;
        publishing_ = true;
        canvas().apply({edit::ReplaceBox{std::move(changed)}});
        publishing_ = false;
    }

    std::shared_ptr<Script> script_;
    int dollarZero_;
    bool publishing_ = false;
    Clock publisher_{*this, [this] { publish(); }};
};

} // namespace

void addMessageBox(Registry& registry) {
    registry.add(MessageBox::declare());
}

} // namespace cordage::objects
