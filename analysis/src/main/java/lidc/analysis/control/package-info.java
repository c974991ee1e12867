/**
 * Decides which loops need no handshakes and which operators are shared, and changes an unbuffered
 * circuit accordingly. It judges each choice by placing the circuit and predicting its cycles.
 */
package lidc.analysis.control;
