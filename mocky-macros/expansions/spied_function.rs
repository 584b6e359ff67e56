// The expansion of:
//
// #[mocky::spy]
// pub fn discount(price: u32, code: &str) -> u32 {
//     if code == "HALF" { price / 2 } else { price }
// }

pub fn discount(price: u32, code: &str) -> u32 {
    #[allow(
        warnings,
        dead_code,
        deprecated,
        elided_lifetimes_in_paths,
        non_camel_case_types,
        non_snake_case,
        private_bounds,
        private_interfaces,
        single_use_lifetimes,
        unreachable_code,
        unused_lifetimes,
        unused_parens,
        unused_qualifications,
        unused_variables,
        clippy::all,
        clippy::nursery,
        clippy::pedantic,
        clippy::restriction
    )]
    let () = {
        if __MockySpy_discount_Site1.is_watched() {
            if let ::mocky::__private::Some(__spy) = __MockySpy_discount_Site1.spy("") {
                let __argument0 = price;
                let __argument1 = code;
                let mut __call = {
                    let __slot: &::mocky::__private::Slot = &__spy;
                    let __call = __slot
                        .begin(
                            ::mocky::__private::None,
                            &[
                                ::mocky::__private::record_u32(&__argument0),
                                ::mocky::__private::record_str(&*__argument1),
                            ],
                        );
                    __call
                };
                return {
                    let __result: u32 = match __call
                        .route(
                            &|__erased| {
                                (match ::mocky::__private::predicate_of::<
                                    dyn for<'__input, '__this> ::mocky::__private::Fn(
                                        &u32,
                                        &&'__input str,
                                    ) -> bool + ::mocky::__private::Send + ::mocky::__private::Sync,
                                >(__erased) {
                                    ::mocky::__private::Some(__predicate) => {
                                        __predicate(&__argument0, &__argument1)
                                    }
                                    ::mocky::__private::None => false,
                                })
                            },
                            ::mocky::__private::Fallback::Original,
                        )
                    {
                        ::mocky::__private::Route::Closure => {
                            let __value = {
                                let (__run, mut __lease) = __call
                                    .closure::<
                                        for<'__input, '__this> fn(
                                            &mut ::mocky::__private::Lease<'_>,
                                            u32,
                                            &'__input str,
                                        ) -> u32,
                                    >();
                                let __answer = __run(
                                    &mut __lease,
                                    __argument0,
                                    __argument1,
                                );
                                __answer
                            };
                            __value
                        }
                        ::mocky::__private::Route::Contextual => {
                            let __value = {
                                let (__run, mut __lease) = __call
                                    .closure::<
                                        for<'__input, '__this> fn(
                                            &mut ::mocky::__private::Lease<'_>,
                                            &mut ::mocky::__private::Cx<
                                                '__this,
                                                (),
                                                ::mocky::__private::Body<
                                                    for<'__body__input> fn(u32, &'__body__input str) -> u32,
                                                    ((), ()),
                                                >,
                                            >,
                                            u32,
                                            &'__input str,
                                        ) -> u32,
                                    >();
                                let __answer = __run(
                                    &mut __lease,
                                    &mut ::mocky::__private::Cx::__new(
                                        &__call,
                                        ::mocky::__private::None,
                                        (),
                                        ::mocky::__private::Body(
                                            {
                                                let __body: for<'__body__input> fn(
                                                    u32,
                                                    &'__body__input str,
                                                ) -> u32 = |__argument0, __argument1| {
                                                    let __pass = __MockySpy_discount_Site1.pass();
                                                    let __value = discount(__argument0, __argument1);
                                                    __value
                                                };
                                                __body
                                            },
                                            ::mocky::__private::PhantomData,
                                        ),
                                    ),
                                    __argument0,
                                    __argument1,
                                );
                                __answer
                            };
                            __value
                        }
                        ::mocky::__private::Route::Original => {
                            let __pass = __MockySpy_discount_Site1.pass();
                            let __value = discount(__argument0, __argument1);
                            __value
                        }
                        _ => {
                            __call
                                .value::<
                                    u32,
                                >(::mocky::__private::Defaults::<u32>::IT.writer())
                        }
                    };
                    __call.finish(::mocky::__private::record_u32(&__result));
                    __result
                };
            }
        }
    };
    #[allow(unused_braces)] { if code == "HALF" { price / 2 } else { price } }
}
#[allow(
    warnings,
    dead_code,
    deprecated,
    elided_lifetimes_in_paths,
    non_camel_case_types,
    non_snake_case,
    private_bounds,
    private_interfaces,
    single_use_lifetimes,
    unreachable_code,
    unused_lifetimes,
    unused_parens,
    unused_qualifications,
    unused_variables,
    clippy::all,
    clippy::nursery,
    clippy::pedantic,
    clippy::restriction
)]
#[allow(non_upper_case_globals)]
static __MockySpy_discount_Site1: ::mocky::__private::Site = ::mocky::__private::Site::new(::mocky::__private::Info {
    name: "",
    methods: &["discount(price, code) -> u32"],
    file: ::core::file!(),
    line: ::core::line!(),
});
///Installs a spy on `discount(price, code) -> u32` for this thread, until the guard drops.
#[track_caller]
#[allow(
    warnings,
    dead_code,
    deprecated,
    elided_lifetimes_in_paths,
    non_camel_case_types,
    non_snake_case,
    private_bounds,
    private_interfaces,
    single_use_lifetimes,
    unreachable_code,
    unused_lifetimes,
    unused_parens,
    unused_qualifications,
    unused_variables,
    clippy::all,
    clippy::nursery,
    clippy::pedantic,
    clippy::restriction
)]
pub fn spy_discount() -> ::mocky::__private::Spy<
    ::mocky::__private::Sig<
        __MockySpy_discount_Call2,
        (
            ::mocky::__private::As<(), u32>,
            ::mocky::__private::As<(), ::mocky::__private::String>,
        ),
        ::mocky::__private::Out<u32>,
        (),
        ::mocky::__private::Written<__MockySpy_discount_Closures3>,
    >,
> {
    ::mocky::__private::Spy::__install(&__MockySpy_discount_Site1, "")
}
#[doc(hidden)]
#[allow(
    warnings,
    dead_code,
    deprecated,
    elided_lifetimes_in_paths,
    non_camel_case_types,
    non_snake_case,
    private_bounds,
    private_interfaces,
    single_use_lifetimes,
    unreachable_code,
    unused_lifetimes,
    unused_parens,
    unused_qualifications,
    unused_variables,
    clippy::all,
    clippy::nursery,
    clippy::pedantic,
    clippy::restriction
)]
pub struct __MockySpy_discount_Call2<__A0 = (), __A1 = (), __R = ()> {
    pub price: __A0,
    pub code: __A1,
    __mocky: __R,
}
#[doc(hidden)]
#[allow(
    warnings,
    dead_code,
    deprecated,
    elided_lifetimes_in_paths,
    non_camel_case_types,
    non_snake_case,
    private_bounds,
    private_interfaces,
    single_use_lifetimes,
    unreachable_code,
    unused_lifetimes,
    unused_parens,
    unused_qualifications,
    unused_variables,
    clippy::all,
    clippy::nursery,
    clippy::pedantic,
    clippy::restriction
)]
pub struct __MockySpy_discount_Closures3(::core::marker::PhantomData<fn() -> ()>);
#[allow(
    warnings,
    dead_code,
    deprecated,
    elided_lifetimes_in_paths,
    non_camel_case_types,
    non_snake_case,
    private_bounds,
    private_interfaces,
    single_use_lifetimes,
    unreachable_code,
    unused_lifetimes,
    unused_parens,
    unused_qualifications,
    unused_variables,
    clippy::all,
    clippy::nursery,
    clippy::pedantic,
    clippy::restriction
)]
const _: () = {
    impl<__A0, __A1, __R> ::mocky::__private::Names<(__A0, __A1), __R>
    for __MockySpy_discount_Call2 {
        type Call = __MockySpy_discount_Call2<__A0, __A1, __R>;
        fn name(
            __fields: (__A0, __A1),
            __rest: __R,
        ) -> __MockySpy_discount_Call2<__A0, __A1, __R> {
            __MockySpy_discount_Call2 {
                price: __fields.0,
                code: __fields.1,
                __mocky: __rest,
            }
        }
    }
    impl<__A0, __A1, __R> ::mocky::__private::Deref
    for __MockySpy_discount_Call2<__A0, __A1, __R> {
        type Target = __R;
        fn deref(&self) -> &__R {
            &self.__mocky
        }
    }
    impl<__A0, __A1, __R: ::mocky::__private::fmt::Debug> ::mocky::__private::fmt::Debug
    for __MockySpy_discount_Call2<__A0, __A1, __R> {
        fn fmt(
            &self,
            __f: &mut ::mocky::__private::fmt::Formatter<'_>,
        ) -> ::mocky::__private::fmt::Result {
            __R::fmt(&self.__mocky, __f)
        }
    }
    impl<__F: 'static> ::mocky::__private::Answers<__F> for __MockySpy_discount_Closures3
    where
        __F: for<'__input, '__this> ::mocky::__private::FnMut(u32, &'__input str) -> u32,
    {
        fn runner() -> ::mocky::__private::Runner {
            ::mocky::__private::runner::<
                for<'__input, '__this> fn(
                    &mut ::mocky::__private::Lease<'_>,
                    u32,
                    &'__input str,
                ) -> u32,
            >(|__lease, __argument0, __argument1| __lease
                .get_mut::<__F>()(__argument0, __argument1))
        }
    }
    impl<__F: 'static> ::mocky::__private::AnswersOnce<__F>
    for __MockySpy_discount_Closures3
    where
        __F: for<'__input, '__this> ::mocky::__private::FnOnce(
            u32,
            &'__input str,
        ) -> u32,
    {
        fn runner() -> ::mocky::__private::Runner {
            ::mocky::__private::runner::<
                for<'__input, '__this> fn(
                    &mut ::mocky::__private::Lease<'_>,
                    u32,
                    &'__input str,
                ) -> u32,
            >(|__lease, __argument0, __argument1| __lease
                .take::<__F>()(__argument0, __argument1))
        }
    }
    impl<__F: 'static> ::mocky::__private::AnswersWith<__F>
    for __MockySpy_discount_Closures3
    where
        __F: for<'__input, '__this> ::mocky::__private::Fn(
            &mut ::mocky::__private::Cx<
                '__this,
                (),
                ::mocky::__private::Body<
                    for<'__body__input> fn(u32, &'__body__input str) -> u32,
                    ((), ()),
                >,
            >,
            u32,
            &'__input str,
        ) -> u32,
    {
        fn runner() -> ::mocky::__private::Runner {
            ::mocky::__private::runner::<
                for<'__input, '__this> fn(
                    &mut ::mocky::__private::Lease<'_>,
                    &mut ::mocky::__private::Cx<
                        '__this,
                        (),
                        ::mocky::__private::Body<
                            for<'__body__input> fn(u32, &'__body__input str) -> u32,
                            ((), ()),
                        >,
                    >,
                    u32,
                    &'__input str,
                ) -> u32,
            >(|__lease, __cx, __argument0, __argument1| __lease
                .get::<__F>()(__cx, __argument0, __argument1))
        }
    }
    impl<__F: 'static> ::mocky::__private::When<__F> for __MockySpy_discount_Closures3
    where
        __F: for<'__input, '__this> ::mocky::__private::Fn(&u32, &&'__input str) -> bool
            + ::mocky::__private::Send + ::mocky::__private::Sync,
    {
        fn predicate(__closure: __F) -> ::mocky::__private::Predicate {
            ::mocky::__private::predicate::<
                dyn for<'__input, '__this> ::mocky::__private::Fn(
                    &u32,
                    &&'__input str,
                ) -> bool + ::mocky::__private::Send + ::mocky::__private::Sync,
            >(::mocky::__private::Box::new(__closure))
        }
    }
};
