#pragma once

#include "gui/boxes/Face.h"

// The kinds of face, among which makeFace chooses.
namespace cordage::canvas {

/// An object, a subpatch, a message or a comment.
std::unique_ptr<Face> makeTextFace(const FaceSetup& setup);
/// A number, symbol or list box.
std::unique_ptr<Face> makeAtomFace(const FaceSetup& setup);
std::unique_ptr<Face> makeNumber2Face(const FaceSetup& setup);

std::unique_ptr<Face> makeBangFace(const FaceSetup& setup);
std::unique_ptr<Face> makeToggleFace(const FaceSetup& setup);
std::unique_ptr<Face> makeRadioFace(const FaceSetup& setup);
std::unique_ptr<Face> makeSliderFace(const FaceSetup& setup);
std::unique_ptr<Face> makeKnobFace(const FaceSetup& setup);
std::unique_ptr<Face> makeKeyboardFace(const FaceSetup& setup);
std::unique_ptr<Face> makePanelFace(const FaceSetup& setup);
std::unique_ptr<Face> makeVuFace(const FaceSetup& setup);

std::unique_ptr<Face> makeScopeFace(const FaceSetup& setup);
std::unique_ptr<Face> makeSpectrumFace(const FaceSetup& setup);
std::unique_ptr<Face> makeMeterFace(const FaceSetup& setup);
std::unique_ptr<Face> makePoleZeroFace(const FaceSetup& setup);

/// A subpatch or an abstraction that shows its contents.
std::unique_ptr<Face> makeGraphFace(const FaceSetup& setup);
std::unique_ptr<Face> makeArrayFace(const FaceSetup& setup);
std::unique_ptr<Face> makeScalarFace(const FaceSetup& setup);

/// The properties of the canvas inside a box; empty if there is none.
const Properties& innerProperties(const Box& box, const BoxInfo* info);

} // namespace cordage::canvas
